import { toDate } from '../record/clock.js';
import { fieldsOf } from '../record/header.js';
import { jsonFormOf, jsonText } from '../record/json.js';
import type { Formatter, LogRecord } from '../record/types.js';
import { type Fields, put } from '../support/kinds.js';
import { type Dialect, dialectOf, type JsonOptions } from './dialects.js';
import { translate } from './services/translate.js';

/** `Formatters.Json` where there are services to write for, and no `Buffer` to write into. */
export class EdgeJsonFormatter implements Formatter {
  readonly #dialect: Dialect | undefined;

  constructor(options?: JsonOptions) {
    this.#dialect = dialectOf(options);
  }

  /** The record as one line of JSON, without a line feed. */
  format(record: LogRecord): string {
    const dialect = this.#dialect;
    const json = jsonFormOf(record);
    if (!dialect) return jsonText(json);
    const { _timestamp, _level, _from, message } = json as unknown as LogRecord;
    const fraction = `${_timestamp}`.padStart(9, '0').slice(-9, dialect.digits - 9);
    const time = `${toDate(BigInt(_timestamp)).toISOString().slice(0, -4)}${fraction}Z`;
    const line: Fields = { [dialect.time]: time, ...dialect.head(_level, _from), message };
    const fields = new Map(Object.entries(fieldsOf(json)));
    const keys = [...fields.keys()];
    const keyAt = (index: number) => keys[index] as string;
    translate(dialect, {
      from: _from,
      count: keys.length,
      keyAt,
      get: (key) => fields.get(key),
      keep: (index) => put(line, keyAt(index), fields.get(keyAt(index))),
      write: (key, value) => put(line, key, value),
      writeName: (make) => Object.assign(line, make(_from)),
    });
    return jsonText(line);
  }
}
