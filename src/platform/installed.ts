import type { Hooks, Provider } from '../core/provider.js';
import type { AsyncStorage } from '../core/scope.js';
import type { ProcessLogging } from '../protocol/types.js';
import type { LogRecord } from '../record/types.js';
import { CREATE_STORAGE } from '../support/global.js';
import { type Check, hasMethod, isFunction, isString } from '../support/options.js';
import cologne from './own.js';

const isProvider = (value: unknown): value is Provider =>
  isFunction(value) && hasMethod(value, 'withContext');

const isFull = (value: unknown): value is ProcessLogging =>
  isFunction(value) && isString((value as ProcessLogging).spec);

export const PROVIDER: Check = { test: isProvider, accepts: 'a Cologne provider' };
export const FULL_PROVIDER: Check = {
  test: isFull,
  accepts: 'a Full provider, such as cologne or what cologne.create() gives',
};

/** Ask at each use: a provider may be installed late. */
function installedOrOwn<Kind>(isKind: (value: unknown) => value is Kind): Kind | Provider {
  const installed: unknown = globalThis.process?.logging;
  return isKind(installed) ? installed : cologne;
}

/**
 * Libraries log through `process.logging`, and a context reaches only its own provider's records. So the
 * installed provider is the default, where it is one of ours.
 */
export const defaultProvider = (): Provider => installedOrOwn(isProvider);

/** Runs work that belongs to no request. The installed provider may be of a release that cannot leave a context. */
export function outsideContexts<Result>(work: () => Result): Result {
  const provider = defaultProvider();
  return provider.withoutContext ? provider.withoutContext(work) : work();
}

/** For code that needs nothing but the protocol, any Full provider will do. */
export const defaultFullProvider = (): ProcessLogging => installedOrOwn(isFull);

/** The platform's way to follow async calls. */
export const createStorage = <Value>(): AsyncStorage<Value> =>
  (cologne as Provider as Provider & Hooks)[CREATE_STORAGE]();

const json = /* @__PURE__ */ new cologne.Formatters.Json();

/** A record's JSON form, by the quickest way that the platform has. */
export const toJson = (record: LogRecord): string => json.format(record);
