import { jsonFormOf, jsonText } from '../record/json.js';
import type { Formatter, LogRecord } from '../record/types.js';

/** Writes a record's JSON form on one line. */
export class JsonFormatter implements Formatter {
  /** The record as one line of JSON, without a line feed. */
  format(record: LogRecord): string {
    return jsonText(jsonFormOf(record));
  }
}
