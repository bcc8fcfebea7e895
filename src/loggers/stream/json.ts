import { DIALECT, DIALECTS, type JsonOptions } from '../../formatters/dialects.js';
import type { Formatter, LogRecord } from '../../record/types.js';
import { checkOptions } from '../../support/options.js';
import { JsonLine } from './line.js';
import { PLAIN, Style } from './style.js';

/** Writes a record as JSON, on one line. Stream and File know it, and write the same without a record. */
export class NodeJsonFormatter implements Formatter {
  /** @internal */
  readonly style: Style;

  constructor(options: JsonOptions = {}) {
    checkOptions('Formatters.Json', options, { dialect: DIALECT });
    this.style = options.dialect ? new Style(DIALECTS[options.dialect]) : PLAIN;
  }

  format(record: LogRecord): string {
    const line = JsonLine.of(record);
    // The method also works detached, as in `records.map(formatter.format)`.
    const text = (this?.style ?? PLAIN).textOf(line);
    line.release();
    return text;
  }
}
