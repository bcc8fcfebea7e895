import { LINES } from '../../record/line.js';
import type { Destination, Formatter, Logger, LogRecord } from '../../record/types.js';
import { type Report, reportOnce } from '../../support/report.js';
import { NodeJsonFormatter } from './json.js';
import { JsonLine, type LineTaker, TAKER } from './line.js';
import type { Style } from './style.js';

/** Where the lines of a logger go. */
export interface Output {
  writeLine(line: JsonLine, style: Style): void;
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
  /** There if its lines are JSON, which can be made without a record. */
  readonly #taker: LineTaker | undefined;
  #report = reportOnce('a logger');

  constructor(
    formatter: Formatter | undefined,
    destination: () => Destination,
    open: (owner: Owner) => Target,
  ) {
    const known = formatter && destination();
    const chosen: Formatter = formatter ?? new NodeJsonFormatter();
    this.#format = (record) => chosen.format(record, known);
    const style = chosen.format === FORMAT && (chosen as NodeJsonFormatter).style;
    this.#taker = style ? (line) => this.output.writeLine(line, style) : undefined;
    this.output = open({
      format: this.#format,
      report: (error) => this.#report(error),
    });
  }

  log(...records: LogRecord[]): void {
    for (const record of records) {
      if (!this.#taker) this.output.write(this.#format(record), record._level);
      else {
        const line = JsonLine.of(record);
        this.#taker(line);
        line.release();
      }
    }
  }

  /** @internal */
  get [LINES]() {
    return JsonLine.forCall;
  }

  /** @internal A subclass or a spy that has its own `log` gets its records. */
  get [TAKER](): LineTaker | undefined {
    return this.log === LOG ? this.#taker : undefined;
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

const LOG = LineLogger.prototype.log;
const FORMAT = NodeJsonFormatter.prototype.format;
