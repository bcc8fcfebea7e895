import type { ConsoleOptions } from '../../loggers/console/logger.js';
import type { Writable } from '../../loggers/stream/writable.js';
import { toJson } from '../../platform/installed.js';
import cologne from '../../platform/own.js';
import type { Formatter, Logger, LogRecord } from '../../record/types.js';
import { RELEASE } from '../../support/global.js';
import { check, checkOptions, FORMATTER, hasMethod, OBJECT, requireOptions } from '../../support/options.js';
import type { Report } from '../../support/report.js';
import { checkTokenOptions, Token } from './formatters.js';

export interface Formatting {
  /** Makes the text of each record. Default: what the core's logger of this kind does. */
  // biome-ignore lint/suspicious/noExplicitAny: each formatter has options of its own
  formatter?: { format(record: LogRecord, options: any): string };
  /** The second argument of each call of `formatter.format`. Default `{}`. */
  formatterOpts?: object;
}

/** The options for a logger of the core, whose formatter knows its own options. */
function bindFormatter<Options extends Formatting>(
  owner: string,
  options: Options,
): Omit<Options, keyof Formatting> & { formatter?: Formatter } {
  check(`the options of ${owner}`, options, OBJECT);
  const { formatter, formatterOpts = {}, ...rest } = options;
  checkOptions(owner, { formatter, formatterOpts }, { formatter: FORMATTER, formatterOpts: OBJECT });
  if (formatter === Token) checkTokenOptions(formatterOpts);
  if (!formatter) return rest;
  return { ...rest, formatter: { format: (record) => formatter.format(record, formatterOpts) } };
}

/** Calls the console's method for each record's level. */
export class JsConsoleLogger implements Logger {
  readonly #logger: Logger;

  constructor(options: Formatting & Pick<ConsoleOptions, 'console'> = {}) {
    this.#logger = new cologne.Loggers.Console(bindFormatter('Cobalt.Logger.JsConsole', options));
  }

  /** Passes each record to the destination. */
  log(...records: LogRecord[]): void {
    this.#logger.log(...records);
  }
}

/** Appends lines to `file`, a path or a writable stream. Without one it writes to stdout. */
export class FileLogger implements Logger {
  readonly #logger: Required<Logger> & { [RELEASE]?(): void };

  constructor(options: Formatting & { file?: string | URL | Writable } = {}) {
    const { file, ...rest } = bindFormatter('Cobalt.Logger.File', options);
    this.#logger =
      file === undefined || hasMethod(file, 'write')
        ? new cologne.Loggers.Stream({ ...rest, stream: file as Writable | undefined })
        : new cologne.Loggers.File({ ...rest, file: file as string | URL });
  }

  /** Passes each record to the destination. */
  log(...records: LogRecord[]): void {
    this.#logger.log(...records);
  }

  /** Called by the provider that takes the logger on. Failures then go to its `onError`. */
  attach(report: Report): void {
    this.#logger.attach(report);
  }

  /** Resolves once every line so far is written or reported as lost. */
  async flush(): Promise<void> {
    await this.#logger.flush();
  }

  /** Flushes, and closes the logger's file. A stream stays open. */
  async close(): Promise<void> {
    await this.#logger.close();
  }

  /** @internal */
  [RELEASE](): void {
    this.#logger[RELEASE]?.();
  }
}

interface Socket {
  emit(event: 'log', record: unknown): unknown;
}

/** Emits a `log` event with each record's JSON form, on a socket that the application owns. */
export class SocketLogger implements Logger {
  readonly #socket: Socket;

  constructor(options: { socket: Socket }) {
    requireOptions(
      'Cobalt.Logger.Socket',
      options ?? {},
      {
        socket: { test: (value) => hasMethod(value, 'emit'), accepts: 'a Socket.IO socket, such as io(url)' },
      },
      ['socket'],
    );
    this.#socket = options.socket;
  }

  /** Passes each record to the destination. */
  log(...records: LogRecord[]): void {
    for (const record of records) this.#socket.emit('log', JSON.parse(toJson(record)));
  }
}
