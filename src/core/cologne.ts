import { extend } from '../record/foreign.js';
import { asRecord, DEFAULT_NAME } from '../record/header.js';
import {
  ALERT,
  CRIT,
  DEBUG,
  EMERG,
  ERROR,
  INFO,
  LEVEL,
  type LevelLike,
  NOTICE,
  toLevel,
  WARNING,
} from '../record/levels.js';
import type { Logger, LogRecord } from '../record/types.js';
import type { Fields } from '../support/kinds.js';
import { check, checkOptions, OBJECT, STRING } from '../support/options.js';
import { Pipeline } from './pipeline.js';
import { Scopes } from './scope.js';
import { type LoggerOptions, OPTIONS, type Options } from './settings.js';

export interface CologneOptions extends Options {
  /** The `_from` of its records. Default `Generic Cologne Logger`. */
  from?: string;
}

/** A multiplexer to call directly. Each argument of a method becomes a record of its own. */
export class Cologne {
  /** The `_from` of its records. */
  from: string;
  readonly #pipeline = new Pipeline(DEBUG, new Scopes());

  constructor(options: CologneOptions = {}) {
    checkOptions('Cologne', options, { from: STRING, ...OPTIONS });
    this.from = options.from ?? DEFAULT_NAME;
    this.#pipeline.configure(options);
  }

  /**
   * Logs each item at level info. An object gives its keys as fields, and its JSON as the message unless it has a string
   * `message`. A record keeps its level and passes as it is, so a Cologne is itself a logger. It is copied only where
   * `redact` is set, or where an edit has made it invalid.
   */
  log(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, undefined, items, this.log);
  }

  /** Logs each item at level emerg. */
  emerg(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, EMERG, items, this.emerg);
  }

  /** Logs each item at level alert. */
  alert(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, ALERT, items, this.alert);
  }

  /** Logs each item at level crit. */
  crit(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, CRIT, items, this.crit);
  }

  /** Logs each item at level error. */
  error(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, ERROR, items, this.error);
  }

  /** Logs each item at level warning. */
  warn(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, WARNING, items, this.warn);
  }

  /** Logs each item at level notice. */
  notice(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, NOTICE, items, this.notice);
  }

  /** Logs each item at level info. */
  info(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, INFO, items, this.info);
  }

  /** Logs each item at level debug. */
  debug(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, DEBUG, items, this.debug);
  }

  /** Adds a logger. A Cologne has none at first. */
  addLogger(logger: Logger, options?: LoggerOptions): void {
    this.#pipeline.add(logger, options);
  }

  /** Removes a logger. */
  removeLogger(logger: Logger): void {
    this.#pipeline.remove(logger);
  }

  /** Makes the record for `item` without logging it. `meta` adds fields, and may set valid header fields. */
  buildLog(item: unknown, level?: LevelLike | null, meta?: Fields | null): LogRecord {
    if (level != null) check('the level of buildLog', level, LEVEL);
    if (meta != null) check('the meta of buildLog', meta, OBJECT);
    const pipeline = this.#pipeline;
    const given = toLevel(level);
    const adopted = pipeline.adopt(item, this.from, given);
    const record = adopted
      ? asRecord({ ...adopted })
      : pipeline.build(this.from, given ?? INFO, item, [], this.buildLog);
    if (meta) extend(record, meta, pipeline.policy);
    return record;
  }

  /** Resolves once all loggers have written what they were given. */
  flush(): Promise<void> {
    return this.#pipeline.multiplexer.settle('flush');
  }

  /** Flushes all loggers and lets them release their files and sockets. */
  close(): Promise<void> {
    return this.#pipeline.multiplexer.settle('close');
  }
}
