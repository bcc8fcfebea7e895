import { ERROR, INFO, WARNING } from '../../record/levels.js';
import type { Destination, Formatter, Logger, LogRecord } from '../../record/types.js';
import { type ConsoleLike, type ConsoleMethod, print } from '../../support/console.js';
import { checkOptions, FORMATTER, hasMethod } from '../../support/options.js';

export interface ConsoleOptions {
  /** Makes the text to print. By default the console gets the record itself to show. */
  formatter?: Formatter;
  /** The object whose methods are called. Default: the global `console`. */
  console?: Omit<ConsoleLike, 'debug'>;
}

const METHODS = ['error', 'warn', 'info', 'log'];

const methodFor = (level: number): ConsoleMethod =>
  level <= ERROR ? 'error' : level === WARNING ? 'warn' : level <= INFO ? 'info' : 'log';

/** What differs between platforms. These are no methods, with which a subclass's own members could collide. */
interface Display {
  /** The console's arguments for a record that has no formatter. */
  show(record: LogRecord): unknown[];
  /** Only Node has terminals. */
  destination?(level: number): Destination;
}

/** Calls `console.error` for levels 0 to 3, `warn` for 4, `info` for 5 and 6, and `log` for 7. */
export abstract class ConsoleLogger implements Logger {
  readonly #options: ConsoleOptions;
  readonly #display: Display;

  constructor(options: ConsoleOptions, display: Display) {
    checkOptions('Loggers.Console', options, {
      formatter: FORMATTER,
      console: {
        test: (value) => METHODS.every((name) => hasMethod(value, name)),
        accepts: `an object with ${METHODS.join(', ')}`,
      },
    });
    this.#options = { ...options };
    this.#display = display;
  }

  /** Prints each record. */
  log(...records: LogRecord[]): void {
    const { formatter, console: target = console } = this.#options;
    for (const record of records) {
      const level = record._level;
      const args = formatter
        ? [formatter.format(record, this.#display.destination?.(level) ?? { color: false })]
        : this.#display.show(record);
      print(target as ConsoleLike, methodFor(level), ...args);
    }
  }
}
