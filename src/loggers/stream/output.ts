import { type LineWriter, lineWriters } from '../../record/line.js';
import type { Destination, Formatter, Logger, LogRecord } from '../../record/types.js';
import { RELEASE } from '../../support/global.js';
import { type Report, reportOnce } from '../../support/report.js';
import { NodeJsonFormatter, styleOf } from '../encoder/json.js';
import { type JsonLine, lineOf, startLine } from '../encoder/line.js';
import type { Style } from '../encoder/style.js';
import { outside } from './outside.js';

/** Where the lines of a logger go. */
export interface Output {
  writeLine(line: JsonLine, style: Style): void;
  write(line: string, level: number): void;
  flush(): unknown;
  close?(): unknown;
  /** Flushes, and lets go of the file until the next line. */
  release?(): void;
}

/** What an output needs of its logger. */
export interface Owner {
  format(record: LogRecord): string;
  report: Report;
}

/** A logger that writes a line for each record: JSON, unless it has a formatter. */
export abstract class LineLogger implements Logger {
  readonly #output: Output;
  readonly #formatter: Formatter;
  readonly #format: Owner['format'];
  #report = reportOnce('a logger');

  constructor(given: Formatter | undefined, destination: () => Destination, open: (owner: Owner) => Output) {
    const known = given && destination();
    const formatter: Formatter = given ?? new NodeJsonFormatter();
    this.#formatter = formatter;
    this.#format = (record) => formatter.format(record, known);
    this.#output = open({ format: this.#format, report: (error) => outside(() => this.#report(error)) });

    const style = styleOf(formatter);
    if (!style) return;
    const writer: LineWriter<JsonLine> = {
      isUsable: () => this.log === OWN_LOG && styleOf(formatter) === style,
      startLine,
      write: (line) => this.#output.writeLine(line, style),
    };
    lineWriters.set(this, writer);
  }

  /** Writes a line for each record. */
  log(...records: LogRecord[]): void {
    for (const record of records) {
      const style = styleOf(this.#formatter);
      if (!style) this.#output.write(this.#format(record), record._level);
      else {
        const line = lineOf(record);
        this.#output.writeLine(line, style);
        line.release();
      }
    }
  }

  /** Called by the provider that takes the logger on. Failures then go to its `onError`. */
  attach(report: Report): void {
    this.#report = report;
  }

  /** Resolves once every line so far is written or reported as lost. */
  async flush(): Promise<void> {
    await this.#output.flush();
  }

  /** Flushes, and closes the logger's file. A stream stays open. */
  async close(): Promise<void> {
    await (this.#output.close ?? this.#output.flush).call(this.#output);
  }

  /** @internal */
  [RELEASE](): void {
    if (this.#output.release) this.#output.release();
    else Promise.resolve(this.#output.flush()).catch(this.#report);
  }
}

const OWN_LOG = LineLogger.prototype.log;
