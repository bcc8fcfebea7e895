import type { Destination, Formatter, Logger, LogRecord } from '../../record/types.js';
import { type ConsoleLike, type ConsoleMethod, print } from '../../support/console.js';
import { checkOptions, FORMATTER, hasMethod } from '../../support/options.js';

export interface ConsoleOptions {
  /** Without one, the console gets the record itself to show. */
  formatter?: Formatter;
  /** Default: the global `console`. */
  console?: Omit<ConsoleLike, 'debug'>;
}

const METHODS = ['error', 'warn', 'info', 'log'];

/** Calls `console.error` for levels 0 to 3, `warn` for 4, `info` for 5 and 6, and `log` for 7. */
export abstract class ConsoleLogger implements Logger {
  readonly #options: ConsoleOptions;

  constructor(options: ConsoleOptions = {}) {
    checkOptions('Loggers.Console', options, {
      formatter: FORMATTER,
      console: [
        (value) => METHODS.every((name) => hasMethod(value, name)),
        `an object with ${METHODS.join(', ')}`,
      ],
    });
    this.#options = { ...options };
  }

  log(...records: LogRecord[]): void {
    const { formatter, console: target = console } = this.#options;
    for (const record of records) {
      const level = record._level;
      const method = METHODS[level < 4 ? 0 : level < 5 ? 1 : level < 7 ? 2 : 3] as ConsoleMethod;
      const args = formatter
        ? [formatter.format(record, this.destination?.(level) ?? { color: false })]
        : this.show(record);
      print(target as ConsoleLike, method, ...args);
    }
  }

  /** @internal The console's arguments for a record that has no formatter. */
  abstract show(record: LogRecord): unknown[];

  /** @internal Only Node has terminals. */
  destination?(level: number): Destination;
}
