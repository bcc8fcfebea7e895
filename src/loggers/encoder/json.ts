import { dialectOf, type JsonOptions } from '../../formatters/dialects.js';
import type { Formatter, LogRecord } from '../../record/types.js';
import { lineOf } from './line.js';
import { PLAIN, Style } from './style.js';

// A symbol leaves every name free for a subclass, and unlike a private field it can be read through a Proxy.
const STYLE = Symbol('style');

/** Writes a record as JSON, on one line. Stream and File know it, and write the same without a record. */
export class NodeJsonFormatter implements Formatter {
  /** @internal */
  readonly [STYLE]: Style;

  constructor(options?: JsonOptions) {
    const dialect = dialectOf(options);
    this[STYLE] = dialect ? new Style(dialect) : PLAIN;
  }

  /** The record as one line of JSON, without a line feed. */
  format(record: LogRecord): string {
    const line = lineOf(record);
    // The method also works detached, as in `records.map(formatter.format)`.
    const text = (this?.[STYLE] ?? PLAIN).textOf(line);
    line.release();
    return text;
  }
}

const OWN_FORMAT = NodeJsonFormatter.prototype.format;

/** The style of a JSON formatter, as long as nobody has replaced its `format`. */
export const styleOf = (formatter: Formatter): Style | undefined =>
  formatter.format === OWN_FORMAT ? (formatter as NodeJsonFormatter)[STYLE] : undefined;
