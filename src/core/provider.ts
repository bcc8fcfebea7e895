import type { CologneLog } from '../protocol/cologne-log.js';
import { PROTOCOL_VERSION } from '../protocol/version.js';
import { DEFAULT_NAME } from '../record/header.js';
import { INFO } from '../record/levels.js';
import type { Logger } from '../record/types.js';
import { CREATE_STORAGE, DELIVERING, SET_AMBIENT, STAMP, TAP } from '../support/global.js';
import type { Fields } from '../support/kinds.js';
import { memoize } from '../support/memoize.js';
import { BOOLEAN, check, checkOptions, FUNCTION } from '../support/options.js';
import { createLog } from './log.js';
import { Pipeline } from './pipeline.js';
import { parseRules } from './rules.js';
import { type AsyncStorage, Scopes, type Stamp } from './scope.js';
import { type LevelRules, type LoggerOptions, OPTIONS, type Options } from './settings.js';

export interface StandardOptions {
  /** Whether a line is written before the call returns. Default true, or what the last call chose. */
  sync?: boolean;
}

/** What goes on `process.logging`. Its methods work detached, and it is itself a logger. */
export interface Provider {
  /** Gives the log of this name. `:` nests names, as in `shop:db`. */
  (name: string): CologneLog;
  /** The version of the `process.logging` protocol. */
  readonly spec: string;
  /** Changes the options that are given, for all logs, old and new. Throws if one is wrong. */
  configure(options: Options): void;
  /** Adds a logger. The first one replaces the default output to stderr. */
  addLogger(logger: Logger, options?: LoggerOptions): void;
  /** Removes a logger. One of Cologne's own lets go of its file or socket until it is used again. */
  removeLogger(logger: Logger): void;
  /** Sets rules that win over `COLOGNE_LEVEL` and `configure`. With no argument, lifts them. */
  setLevel(rules?: LevelRules): void;
  /** Prints `[name] message` on stdout, as logref does. Returns the logger; a second call adds no other. */
  stdout(options?: StandardOptions): Logger;
  /** Prints `[name] message` on stderr, as logref does. Returns the logger; a second call adds no other. */
  stderr(options?: StandardOptions): Logger;
  /** Runs `callback`. Every record made in it, or in async calls that it starts, holds `fields`. */
  withContext<Result>(fields: object, callback: () => Result): Result;
  /** See `CurrentProvider`. An earlier release, or a wrapper that was written for one, lacks this method. */
  withLevel?: CurrentProvider['withLevel'];
  /** See `CurrentProvider`. An earlier release, or a wrapper that was written for one, lacks this method. */
  withoutContext?: CurrentProvider['withoutContext'];
  /**
   * Takes records that were built elsewhere, so a provider is itself a logger. Level rules and redaction apply, and a
   * hidden value also leaves the message. The option `fields` and async contexts do not apply.
   */
  log(...records: unknown[]): void;
  /** Resolves once all loggers have written what they were given. Failures go to `onError`, so it never rejects. */
  flush(): Promise<void>;
  /** Flushes all loggers and lets them release their files and sockets. */
  close(): Promise<void>;
  /** Makes a provider that shares nothing with this one. */
  create(options?: Options): Provider;
}

/** A provider of this release. */
export interface CurrentProvider extends Provider {
  /**
   * Runs `callback`, and the async calls that it starts, under `rules`. For the names that the rules cover, they win
   * over all other rules. A logger's own level still narrows what that logger gets.
   */
  withLevel<Result>(rules: LevelRules, callback: () => Result): Result;
  /** Runs `callback`, and the async calls that it starts, outside every `withContext`, `withLevel` and sequence. */
  withoutContext<Result>(callback: () => Result): Result;
  /** Makes a provider that shares nothing with this one. */
  create(options?: Options): CurrentProvider;
}

/** What a provider offers to our own entries, and to nobody else. */
export interface Hooks {
  [DELIVERING](): boolean;
  [TAP](logger: Logger): () => void;
  [SET_AMBIENT](fields: (() => Fields) | undefined): void;
  [CREATE_STORAGE]<Value>(): AsyncStorage<Value>;
}

/** What a provider needs of the platform. It knows no concrete logger. */
export interface Host {
  createStorage<Value>(): AsyncStorage<Value>;
  /** The logger for an application that has set none. */
  defaultLogger(): Logger;
  /** Gives the same logger each time, unless `sync` changes. */
  standardLogger(stream: 'stdout' | 'stderr'): (sync: boolean | undefined) => Logger;
}

// A server gives the same few rules for request after request.
const parseScopedRules = /* @__PURE__ */ memoize((rules: LevelRules) => parseRules(rules, 'withLevel'), 100);

export function createProvider(host: Host, options: Options = {}): CurrentProvider {
  const scopes = new Scopes(host.createStorage);
  const pipeline = new Pipeline(INFO, scopes, host.defaultLogger());
  const { levels, multiplexer } = pipeline;
  levels.followEnvironment();

  const standard = (stream: 'stdout' | 'stderr') => {
    const loggerFor = host.standardLogger(stream);
    let logger: Logger | undefined;
    return (given: StandardOptions = {}) => {
      checkOptions(stream, given, { sync: BOOLEAN });
      if (logger) pipeline.remove(logger);
      logger = loggerFor(given.sync);
      pipeline.add(logger);
      return logger;
    };
  };

  const provider = (name: string) => createLog(pipeline, name);
  const members: Pick<CurrentProvider, keyof CurrentProvider> = {
    spec: PROTOCOL_VERSION,
    configure(given) {
      checkOptions('configure', given, OPTIONS);
      pipeline.configure(given);
    },
    addLogger: (logger, given) => pipeline.add(logger, given),
    removeLogger: (logger) => pipeline.remove(logger),
    setLevel(rules) {
      levels.set('setLevel', rules === undefined ? undefined : parseRules(rules, 'setLevel'));
    },
    stdout: standard('stdout'),
    stderr: standard('stderr'),
    withContext(fields, callback) {
      check('the callback of withContext', callback, FUNCTION);
      const outer = scopes.current();
      const stamp = (fields as { [STAMP]?: Stamp } | undefined)?.[STAMP] ?? outer?.stamp;
      return scopes.run({ bound: pipeline.bind(outer?.bound, fields), stamp, rules: outer?.rules }, callback);
    },
    withLevel(given, callback) {
      check('the callback of withLevel', callback, FUNCTION);
      const outer = scopes.current();
      const own = parseScopedRules(given);
      // The filter keeps the list short where a job starts its next run from inside itself.
      const rules = outer?.rules ? [...own, ...outer.rules.filter((rule) => !own.includes(rule))] : own;
      return scopes.run({ bound: outer?.bound, stamp: outer?.stamp, rules }, callback);
    },
    withoutContext(callback) {
      check('the callback of withoutContext', callback, FUNCTION);
      return scopes.run(undefined, callback);
    },
    log: (...items) => pipeline.writeItems(DEFAULT_NAME, undefined, items, members.log),
    flush: () => multiplexer.settle('flush'),
    close: () => multiplexer.settle('close'),
    create: (given) => createProvider(host, given),
  };
  members.configure(options);
  const hooks: Hooks = {
    [DELIVERING]: () => multiplexer.delivering,
    [TAP]: (logger) => pipeline.tap(logger),
    [SET_AMBIENT](fields) {
      pipeline.ambient = fields;
    },
    [CREATE_STORAGE]: host.createStorage,
  };
  return Object.assign(provider, members, hooks);
}
