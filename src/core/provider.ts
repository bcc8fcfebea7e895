import type { CologneLog } from '../protocol/cologne-log.js';
import { DEFAULT_NAME } from '../record/header.js';
import { INFO, type LevelLike } from '../record/levels.js';
import type { Logger } from '../record/types.js';
import { fromEnvironment } from '../support/environment.js';
import { DELIVERING, STAMP, TAP } from '../support/global.js';
import type { Fields } from '../support/kinds.js';
import { BOOLEAN, check, checkOptions, FUNCTION } from '../support/options.js';
import { bindFields, createLog } from './log.js';
import { Pipeline } from './pipeline.js';
import { parseRules } from './rules.js';
import type { AsyncStorage, Stamp } from './scope.js';
import { type LevelRules, OPTIONS, type Options } from './settings.js';

/** What goes on `process.logging`. Its methods work detached, and it is itself a logger. */
export interface Provider {
  (name: string): CologneLog;
  /** The version of the `process.logging` protocol. */
  readonly spec: string;
  /** Changes the options that are given, for all logs, old and new. Throws if one is wrong. */
  configure(options: Options): void;
  /** Adds a logger. `level` narrows what it gets of the records that pass the level rules. */
  addLogger(logger: Logger, options?: { level?: LevelLike }): void;
  removeLogger(logger: Logger): void;
  /** Sets rules that win over `COLOGNE_LEVEL` and `configure`. With no argument, lifts them. */
  setLevel(rules?: LevelRules): void;
  /** Prints `[name] message` on stdout, as logref does. Returns the logger that it added. */
  stdout(options?: { sync?: boolean }): Logger;
  /** Prints `[name] message` on stderr, as logref does. Returns the logger that it added. */
  stderr(options?: { sync?: boolean }): Logger;
  /** Runs `callback`. Every record made in it, or in async calls that it starts, holds `fields`. */
  withContext<Result>(fields: object, callback: () => Result): Result;
  /** Takes records that were built elsewhere, under the level rules and redaction of this provider. */
  log(...records: unknown[]): void;
  /** Resolves once all loggers have written what they were given. */
  flush(): Promise<void>;
  /** Flushes all loggers and lets them release their files and sockets. */
  close(): Promise<void>;
  /** Makes a provider that shares nothing with this one. */
  create(options?: Options): Provider;
}

/** What a provider offers to our own entries, and to nobody else. */
export interface Hooks {
  [DELIVERING](): boolean;
  [TAP](logger: Logger): () => void;
  [STAMP](fields: (() => Fields) | undefined): void;
}

/** What a provider needs of the platform. It knows no concrete logger. */
export interface Host {
  createStorage<Value>(): AsyncStorage<Value>;
  /** The logger for an application that has set none. */
  defaultLogger(): Logger;
  /** Gives the same logger each time, unless `sync` changes. */
  standardLogger(stream: 'stdout' | 'stderr'): (sync: boolean | undefined) => Logger;
}

export function createProvider(host: Host, options: Options = {}): Provider {
  const pipeline = new Pipeline(INFO, fromEnvironment('COLOGNE_LEVEL', parseRules), host.defaultLogger());
  const { multiplexer } = pipeline;

  const standard = (stream: 'stdout' | 'stderr') => {
    const loggerFor = host.standardLogger(stream);
    let logger: Logger;
    return (given: { sync?: boolean } = {}) => {
      checkOptions(stream, given, { sync: BOOLEAN });
      pipeline.remove(logger);
      logger = loggerFor(given.sync);
      pipeline.add(logger);
      return logger;
    };
  };

  const provider = (name: string) => createLog(pipeline, name);
  const members: Pick<Provider, keyof Provider> = {
    spec: '1.1.0',
    configure(given) {
      checkOptions('configure', given, OPTIONS);
      pipeline.configure(given);
    },
    addLogger: (logger, given) => pipeline.add(logger, given),
    removeLogger: (logger) => pipeline.remove(logger),
    setLevel: (rules) => pipeline.setLevel(rules),
    stdout: standard('stdout'),
    stderr: standard('stderr'),
    withContext(fields, callback) {
      check('the callback of withContext', callback, FUNCTION);
      // Made on first use, so that an application without contexts pays for no look-up.
      pipeline.storage ??= host.createStorage();
      const outer = pipeline.storage.getStore();
      const stamp = (fields as { [STAMP]?: Stamp } | undefined)?.[STAMP] ?? outer?.stamp;
      return pipeline.storage.run({ bound: bindFields(pipeline, outer?.bound, fields), stamp }, callback);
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
    [STAMP](fields) {
      pipeline.ambient = fields;
    },
  };
  return Object.assign(provider, members, hooks);
}
