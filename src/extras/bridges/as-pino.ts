import { LOG, METHODS } from '../../protocol/methods.js';
import type { Log } from '../../protocol/types.js';
import { freeKey } from '../../record/header.js';
import type { LevelLike } from '../../record/levels.js';
import { OWN_THRESHOLD, requestKey } from '../../support/global.js';
import { attempt, type Fields, isError, isPlain, put } from '../../support/kinds.js';
import { check, isObject, isString, refuse } from '../../support/options.js';

// biome-ignore lint/suspicious/noExplicitAny: only the application knows the type of its field.
type Serializers = Record<string, (value: any) => unknown>;
type Method = (first?: unknown, ...rest: unknown[]) => void;

/** pino's names, each with the level that it logs at and its rank on pino's scale. */
const LEVELS = {
  fatal: [2, 60],
  error: [3, 50],
  warn: [4, 40],
  info: [6, 30],
  debug: [7, 20],
  trace: [7, 10],
} as const;
type Name = keyof typeof LEVELS;
const NAMES = Object.keys(LEVELS) as Name[];
const values = Object.fromEntries([...NAMES.map((name) => [name, LEVELS[name][1]]), ['silent', Infinity]]);
const labels = Object.fromEntries(NAMES.map((name) => [values[name], name]));

export interface ChildOptions {
  level?: string | undefined;
  serializers?: Serializers | undefined;
  msgPrefix?: string | undefined;
}

/** The part of a pino logger that Fastify, pino-http and their like ask for. */
export interface PinoLike extends Record<Name | 'silent', Method> {
  /** Setting it gives this logger and its later children a level of their own, in place of the provider's rules. */
  level: string;
  readonly levels: { values: Record<string, number>; labels: Record<string, string> };
  isLevelEnabled(level: string): boolean;
  bindings(): Fields;
  child(bindings: object, options?: ChildOptions): PinoLike;
}

/** What a serializer made of an Error is still one, and so loses its credentials as any Error does. */
function revive(result: unknown): unknown {
  if (!isObject(result) || isError(result) || !isString(result.stack)) return result;
  const { type, ...rest } = result as Fields;
  return Object.assign(Object.create(Error.prototype), { name: type ?? 'Error', ...rest });
}

/** pino's fields as ours: serialized, and with the Error under `error`. */
function serialize(given: Fields, serializers: Serializers): Fields {
  const fields: Fields = {};
  for (const key of Object.keys(given)) {
    let name = key === 'message' ? freeKey(key, given) : key;
    let value: unknown;
    try {
      value = given[key];
      const wasError = isError(value);
      if (key === 'err' && wasError && !Object.hasOwn(given, 'error')) name = 'error';
      if (value !== undefined && Object.hasOwn(serializers, key)) value = serializers[key]?.(value);
      if (wasError) value = revive(value);
    } catch {
      // Without the reason: it may quote the very value that was to be hidden.
      value = '[serializer failed]';
    }
    put(fields, name, value);
  }
  return fields;
}

/** Fastify logs each request twice. This keeps one line, with both halves, or none where `cologne/http` has its own. */
function foldRequest(fields: Fields, message: unknown): Fields | undefined {
  if (message === 'incoming request' && isObject(fields.req) && 'raw' in fields.req) return undefined;
  const req =
    (message === 'request completed' || message === 'request errored') &&
    (fields.res as Fields | undefined)?.request;
  if (!isObject(req)) return fields;
  return isObject(req.raw) && requestKey() in req.raw && !fields.err ? undefined : { req, ...fields };
}

const GET = Symbol('cologne.getLevel');
const SET = Symbol('cologne.setLevel');

// Fastify makes a child for each request. V8 takes an object's own accessors for long-lived, and so a function that is
// written straight into a property, and would keep each child in memory until a full collection.
class Leveled {
  readonly levels = { values, labels };
  // Not private, since a host may use a logger through a proxy or as a prototype.
  readonly [GET]: () => string;
  readonly [SET]: (name: string) => void;

  constructor(get: () => string, set: (name: string) => void) {
    this[GET] = get;
    this[SET] = set;
  }

  get level(): string {
    return this[GET]();
  }

  set level(name: string) {
    this[SET](name);
  }
}

function adapt(
  base: Log,
  bindings: Fields,
  { serializers = {}, msgPrefix = '', level: first }: ChildOptions,
): PinoLike {
  let log = base;
  let level: string | undefined;
  const isLevelEnabled = (name: string) =>
    Object.hasOwn(LEVELS, name) &&
    (!level || (values[name] as number) >= values[level]) &&
    log.enabled(LEVELS[name as Name][0]);

  function write(name: Name, [item, ...args]: unknown[]): void {
    const method = log[METHODS[LEVELS[name][0]]];
    // As in pino, nothing before the message is no fields.
    const given = isError(item) ? { err: item } : (item ?? (isString(args[0]) ? {} : item));
    if (!isPlain(given)) {
      method(isString(item) ? msgPrefix + item : item, ...args);
      return;
    }
    const folded = foldRequest(given, args[0]);
    if (!folded) return;
    const fields = serialize(folded, serializers);
    const [message = fields.msg ?? (fields.error as Error | undefined)?.message ?? '', ...rest] = args;
    if (args[0] === undefined) delete fields.msg;
    if (isString(message)) method(fields, msgPrefix + message, ...rest);
    else method(msgPrefix, fields, message, ...rest);
  }

  const methodOf =
    (name: Name): Method =>
    (...args) => {
      // A proxy among the arguments can throw at any question. The log itself never does.
      if (isLevelEnabled(name) && !attempt(() => write(name, args) ?? true))
        log[METHODS[LEVELS[name][0]]]('[unreadable call]');
    };
  const leveled = new Leveled(
    () => level ?? NAMES.findLast((name) => name !== 'trace' && isLevelEnabled(name)) ?? 'silent',
    (name) => {
      if (name !== 'silent' && !Object.hasOwn(LEVELS, name))
        refuse('a level of pino', `${NAMES.join(', ')} or silent`, name);
      level = name;
      log = base.child({ [OWN_THRESHOLD]: name === 'silent' ? -1 : LEVELS[name as Name][0] });
    },
  );
  const logger = Object.assign(leveled, {
    isLevelEnabled,
    // For `cologne/http`, whose line is then held to the level of a Fastify route.
    [requestKey()]: (severity: LevelLike) => !level || log.enabled(severity),
    silent() {},
    bindings: () => ({ ...bindings }),
    child(own: object, options: ChildOptions & { redact?: unknown } = {}) {
      // Passing over it would write what the application meant to hide.
      if (options.redact)
        refuse('option "redact" of a pino child', "given to Cologne's configure()", options.redact);
      const all = options.serializers ? { ...serializers, ...options.serializers } : serializers;
      const fields = serialize(own as Fields, all);
      return adapt(
        log.child(fields),
        { ...bindings, ...fields },
        { serializers: all, msgPrefix: msgPrefix + (options.msgPrefix ?? ''), level: options.level || level },
      );
    },
  }) as unknown as PinoLike;
  for (const name of NAMES) logger[name] = methodOf(name);
  if (first) logger.level = first;
  return logger;
}

/** A log in the shape of a pino logger, for Fastify's `loggerInstance` and other hosts that ask for one. */
export function asPino(log: Log): PinoLike {
  check('the argument of asPino', log, LOG);
  return adapt(log, {}, {});
}
