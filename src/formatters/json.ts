import { toJson } from '../record/json.js';
import type { Formatter, LogRecord } from '../record/types.js';

/** Writes a record's JSON form on one line. All loggers of one delivery share one serialisation. */
export class JsonFormatter implements Formatter {
  format(record: LogRecord): string {
    return toJson(record);
  }
}
