import { toDate } from '../record/clock.js';
import type { Formatter, LogRecord } from '../record/types.js';
import { escapeControls } from '../support/escape.js';
import { BOOLEAN, checkOptions } from '../support/options.js';
import { levelColor, paint } from './ansi.js';
import { drawMessage } from './drawing.js';

/** Prints `[2016-01-21T05:50:36.505Z][INFO] Server Logger: hello world`. */
export class SimpleFormatter implements Formatter {
  readonly #colorize: boolean | undefined;

  constructor(
    options: {
      /** Colours the level, and a message that has a `_color`, with ANSI codes. Default false. */
      colorize?: boolean;
    } = {},
  ) {
    checkOptions('Formatters.Simple', options, { colorize: BOOLEAN });
    this.#colorize = options.colorize;
  }

  /** The record as one line of text, without a line feed. */
  format(record: LogRecord): string {
    const time = toDate(record._timestamp).toISOString();
    const color = record._level === 5 ? 'white' : levelColor(record._level);
    const level = paint(this.#colorize && color, record._levelString.toUpperCase());
    return `[${time}][${level}] ${escapeControls(record._from)}: ${drawMessage(record, this.#colorize)}`;
  }
}
