import { toDate } from '../record/clock.js';
import { fieldsOf } from '../record/header.js';
import { jsonFormOf, jsonText } from '../record/json.js';
import type { Formatter, LogRecord } from '../record/types.js';
import { type Fields, put } from '../support/kinds.js';
import { type Dialect, dialectOf, type JsonOptions, keyIn, translate } from './dialects.js';

/** `Formatters.Json` where there are services to write for, and no `Buffer` to write into. */
export class EdgeJsonFormatter implements Formatter {
  readonly #dialect: Dialect | undefined;

  constructor(options?: JsonOptions) {
    this.#dialect = dialectOf(options);
  }

  format(record: LogRecord): string {
    const dialect = this.#dialect;
    const json = jsonFormOf(record);
    if (!dialect) return jsonText(json);
    const { _timestamp, _level, _from, message } = json as unknown as LogRecord;
    const fraction = `${_timestamp}`.padStart(9, '0').slice(-9, dialect.digits - 9);
    const time = `${toDate(BigInt(_timestamp)).toISOString().slice(0, -4)}${fraction}Z`;
    const fields = fieldsOf(json);
    const get = (key: string) => fields[key];
    const { own, moved } = translate(dialect, get);
    const line: Fields = { [dialect.time]: time, ...dialect.head(_level, _from), message };
    for (const key of Object.keys(fields))
      if (!moved.includes(key)) put(line, keyIn(dialect, own, key, get), fields[key]);
    return jsonText({ ...line, ...own });
  }
}
