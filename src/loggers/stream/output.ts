import { toJson } from '../../record/json.js';
import type { Destination, Formatter, Logger, LogRecord } from '../../record/types.js';
import { type Report, reportOnce } from '../../support/report.js';

/** Where the lines of a logger go. */
export interface Output {
  write(line: string, level: number): void;
  flush(): unknown;
  close?(): unknown;
}

/** What an output needs of its logger. */
export interface Owner {
  format(record: LogRecord): string;
  report: Report;
}

/** A logger that writes a line for each record: JSON, unless it has a formatter. */
export abstract class LineLogger<Target extends Output = Output> implements Logger {
  /** @internal */
  protected readonly output: Target;
  readonly #format: Owner['format'];
  #report = reportOnce('a logger');

  constructor(
    formatter: Formatter | undefined,
    destination: () => Destination,
    open: (owner: Owner) => Target,
  ) {
    const known = formatter && destination();
    this.#format = formatter ? (record) => formatter.format(record, known) : toJson;
    this.output = open({
      format: this.#format,
      report: (error) => this.#report(error),
    });
  }

  log(...records: LogRecord[]): void {
    for (const record of records) this.output.write(this.#format(record), record._level);
  }

  attach(report: Report): void {
    this.#report = report;
  }

  async flush(): Promise<void> {
    await this.output.flush();
  }

  async close(): Promise<void> {
    await (this.output.close ?? this.output.flush).call(this.output);
  }
}
