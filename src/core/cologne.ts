import { extend } from '../record/foreign.js';
import { asRecord, DEFAULT_NAME } from '../record/header.js';
import { DEBUG, INFO, LEVEL, type LevelLike, toLevel } from '../record/levels.js';
import type { Logger, LogRecord } from '../record/types.js';
import type { Fields } from '../support/kinds.js';
import { check, checkOptions, OBJECT, STRING } from '../support/options.js';
import { Pipeline } from './pipeline.js';
import { OPTIONS, type Options } from './settings.js';

export interface CologneOptions extends Options {
  /** The `_from` of its records. Default `Generic Cologne Logger`. */
  from?: string;
}

/** A multiplexer to call directly. Each argument of a method becomes a record of its own. */
export class Cologne {
  from: string;
  readonly #pipeline = new Pipeline(DEBUG);

  constructor(options: CologneOptions = {}) {
    checkOptions('Cologne', options, { from: STRING, ...OPTIONS });
    this.from = options.from ?? DEFAULT_NAME;
    this.#pipeline.configure(options);
  }

  /** Logs items at level info. A record passes as it is, so a Cologne is itself a logger. */
  log(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, undefined, items, this.log);
  }

  emerg(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, 0, items, this.emerg);
  }

  alert(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, 1, items, this.alert);
  }

  crit(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, 2, items, this.crit);
  }

  error(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, 3, items, this.error);
  }

  warn(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, 4, items, this.warn);
  }

  notice(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, 5, items, this.notice);
  }

  info(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, 6, items, this.info);
  }

  debug(...items: unknown[]): void {
    this.#pipeline.writeItems(this.from, 7, items, this.debug);
  }

  addLogger(logger: Logger, options?: { level?: LevelLike }): void {
    this.#pipeline.add(logger, options);
  }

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

  flush(): Promise<void> {
    return this.#pipeline.multiplexer.settle('flush');
  }

  close(): Promise<void> {
    return this.#pipeline.multiplexer.settle('close');
  }
}
