import { toDate } from '../record/clock.js';
import { DEBUG, LEVEL, type LevelLike, toLevel } from '../record/levels.js';
import { namePattern } from '../record/names.js';
import type { Logger, LogRecord } from '../record/types.js';
import { type Check, checkOptions, FUNCTION, integer, STRING } from '../support/options.js';

/** A record matches when it meets every condition that is given. */
export interface Query {
  /** This level or worse. */
  level?: LevelLike;
  /** This name or one nested below it; `*` is a wildcard. */
  name?: string;
  /** Made at this time or later. */
  since?: Date;
  /** Made at this time or earlier. */
  until?: Date;
  /** Any other test of a record. */
  where?: (record: LogRecord) => unknown;
  /** At most this many, the newest. Default: all. */
  limit?: number;
}

export interface MemoryOptions {
  /** How many records are kept. Default 1,000. */
  limit?: number;
}

const DATE: Check = {
  test: (value) => value instanceof Date && !Number.isNaN(+value),
  accepts: 'a valid Date',
};

/** Keeps the newest `limit` records, by default 1,000. */
export class MemoryLogger implements Logger {
  readonly #limit: number;
  #ring: LogRecord[] = [];
  #count = 0;

  constructor(options: MemoryOptions = {}) {
    checkOptions('Loggers.Memory', options, { limit: integer(1) });
    this.#limit = options.limit ?? 1000;
  }

  /** Keeps each record. */
  log(...records: LogRecord[]): void {
    for (const record of records) this.#ring[this.#count++ % this.#limit] = record;
  }

  /** The kept records, oldest first. */
  get records(): LogRecord[] {
    const oldest = this.#count % this.#limit;
    return [...this.#ring.slice(oldest), ...this.#ring.slice(0, oldest)];
  }

  /** How many records have made room for newer ones. */
  get dropped(): number {
    return this.#count - this.#ring.length;
  }

  /** The kept records that match, oldest first. */
  query(query: Query = {}): LogRecord[] {
    checkOptions('query', query, {
      level: LEVEL,
      name: STRING,
      since: DATE,
      until: DATE,
      where: FUNCTION,
      limit: integer(1),
    });
    const { name = '*', since = 0, until = Infinity, where, limit = Infinity } = query;
    const pattern = namePattern(name);
    const level = toLevel(query.level) ?? DEBUG;
    return this.records
      .filter((record) => {
        const time = toDate(record._timestamp);
        return (
          record._level <= level &&
          pattern.test(record._from) &&
          time >= since &&
          time <= until &&
          (!where || where(record))
        );
      })
      .slice(-limit);
  }

  /** Forgets all records, and sets `dropped` to 0. */
  clear(): void {
    this.#ring = [];
    this.#count = 0;
  }
}
