import type { Formatter, LogRecord } from '../../record/types.js';
import { JsonLine } from './line.js';

/** Writes a record's JSON form on one line. Stream and File know it, and write the same without a record. */
export class NodeJsonFormatter implements Formatter {
  format(record: LogRecord): string {
    const line = JsonLine.of(record);
    const text = `${line}`;
    line.release();
    return text;
  }
}
