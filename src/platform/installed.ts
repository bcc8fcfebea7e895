import type { Host, Provider } from '../core/provider.js';
import type { AsyncStorage } from '../core/scope.js';
import type { LogRecord } from '../record/types.js';
import { shared } from '../support/global.js';
import { type Check, hasMethod, isFunction } from '../support/options.js';
import cologne from './own.js';

const isProvider = (value: unknown): value is Provider =>
  isFunction(value) && hasMethod(value, 'withContext');

export const PROVIDER: Check = [isProvider, 'a Cologne provider'];

/**
 * Libraries log through `process.logging`, and a context reaches only its own provider's records. So the
 * installed provider is the default, where it is one of ours. Ask at each use: it may be installed late.
 */
export function defaultProvider(): Provider {
  const installed = globalThis.process?.logging;
  return isProvider(installed) ? installed : cologne;
}

/** The platform's way to follow async calls. Loading the package's provider has left it here. */
export const createStorage = <Value>(): AsyncStorage<Value> =>
  (shared('storage', Object) as Host['createStorage'])();

const json = /* @__PURE__ */ new cologne.Formatters.Json();

/** A record's JSON form, by the quickest way that the platform has. */
export const toJson = (record: LogRecord): string => json.format(record);
