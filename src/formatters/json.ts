import { jsonFormOf, jsonText } from '../record/json.js';
import type { Formatter, LogRecord } from '../record/types.js';

/** Writes a record's JSON form on one line. */
export class JsonFormatter implements Formatter {
  format(record: LogRecord): string {
    return jsonText(jsonFormOf(record));
  }
}
