import type { Level } from '../generated/log-json.js';
import { OFF } from '../record/levels.js';
import { type Line, type LineWriter, lineWriters } from '../record/line.js';
import { reportLosses } from '../record/loss.js';
import type { Logger, LogRecord } from '../record/types.js';
import { RELEASE } from '../support/global.js';
import { isError, reasonOf } from '../support/kinds.js';
import { hasMethod } from '../support/options.js';
import { complain, type Report, reportOnce } from '../support/report.js';

/**
 * Gets every failure. `logger` is the one that failed, if one did; it gets nothing that is logged here.
 * A network logger counts its losses in `dropped`.
 */
export type OnError = (error: Error & { dropped?: number }, logger: Logger | undefined) => unknown;

export interface Outlet {
  logger: Logger;
  /** The least severe level that the logger gets. */
  threshold: number;
  /** Its short way, if it is one of our own loggers and writes JSON. */
  lines: LineWriter | undefined;
}

const giveRecord = ({ logger }: Outlet, record: LogRecord) => logger.log(record);

// A getter may have added or changed a logger since the line was started.
const giveLine = ({ logger, lines }: Outlet, line: Line) =>
  lines?.isUsable() ? lines.write(line) : logger.log(line.toRecord());

/** Hands each record to every logger, whatever the others do. */
export class Multiplexer {
  /** Replaced, never changed, so a logger may add or remove loggers during a delivery. */
  outlets: readonly Outlet[] = [];
  onError: OnError | undefined;
  /** Whether the loggers are running right now. */
  delivering = false;
  readonly #fallback = reportOnce('logging', undefined, 'provider');
  /** Where each logger's failures go when there is no `onError`. One that was removed may still have a loss to report. */
  readonly #fallbacks = new WeakMap<Logger, Report>();
  readonly #pending = new Set<Promise<unknown>>();
  // A record logged during a delivery waits its turn, and skips the loggers that led to it. That keeps the
  // order the same for all loggers, and every chain of such records finite.
  readonly #waiting: { record: LogRecord; causes: readonly Logger[] }[] = [];
  #causes: readonly Logger[] = [];
  #current: Logger | undefined;
  #reporting = false;

  /** The least severe level that any logger gets. */
  get threshold(): number {
    return this.outlets.reduce((most, outlet) => Math.max(most, outlet.threshold), OFF);
  }

  add(logger: Logger, threshold: number): void {
    this.remove(logger);
    this.outlets = [...this.outlets, { logger, threshold, lines: lineWriters.get(logger) }];
    this.#fallbacks.set(logger, reportLosses());
    logger.attach?.((error) => this.report(error, logger));
  }

  remove(logger: Logger | undefined): void {
    this.outlets = this.outlets.filter((outlet) => outlet.logger !== logger);
  }

  /** Has one of our own loggers let go of its file or socket. A user's logger might not survive a `close`. */
  release(logger: Logger): void {
    try {
      (logger as { [RELEASE]?(): void })[RELEASE]?.();
    } catch (error) {
      this.report(error, logger);
    }
  }

  /** A line to make in place of a record, if all loggers of this level take one and it need not wait its turn. */
  startLine(from: string, level: Level): Line | undefined {
    if (this.delivering) return undefined;
    let writer: LineWriter | undefined;
    for (const { threshold, lines } of this.outlets) {
      if (level > threshold) continue;
      if (!lines?.isUsable()) return undefined;
      writer = lines;
    }
    return writer?.startLine(from, level);
  }

  sendLine(line: Line): void {
    this.#deliverAll(line, line.level, giveLine);
  }

  send(record: LogRecord): void {
    if (!this.delivering) {
      this.#deliverAll(record, record._level, giveRecord);
      return;
    }
    const culprit = this.#current;
    this.#waiting.push({ record, causes: culprit ? [...this.#causes, culprit] : this.#causes });
    if (culprit)
      this.report(new Error('it logged from inside log(), and does not get that record itself'), culprit);
  }

  /** Delivers an item, and then the records that were logged meanwhile. */
  #deliverAll<Item>(item: Item, level: Level, give: (outlet: Outlet, item: Item) => unknown): void {
    const causes = this.#causes;
    this.delivering = true;
    try {
      this.#deliver(item, level, give);
      if (this.#waiting.length === 0) return;
      for (const next of this.#waiting) {
        this.#causes = next.causes;
        this.#deliver(next.record, next.record._level, giveRecord);
      }
      this.#waiting.length = 0;
    } finally {
      this.delivering = false;
      this.#causes = causes;
    }
  }

  #deliver<Item>(item: Item, level: Level, give: (outlet: Outlet, item: Item) => unknown): void {
    const causes = this.#causes;
    for (const outlet of this.outlets) {
      const { logger, threshold } = outlet;
      if (level > threshold || (causes.length > 0 && causes.includes(logger))) continue;
      this.#current = logger;
      try {
        const result = give(outlet, item);
        if (result && hasMethod(result, 'then')) this.#watch(result, logger);
      } catch (error) {
        this.report(error, logger);
      }
    }
    this.#current = undefined;
  }

  #watch(result: unknown, logger: Logger): void {
    const causes = this.#causes;
    const settled: Promise<unknown> = Promise.resolve(result)
      .catch((error) => this.report(error, logger, causes))
      .then(() => this.#pending.delete(settled));
    this.#pending.add(settled);
  }

  /** Reports something that comes only once, so that without an `onError` it is always printed. */
  warn(error: Error): void {
    if (this.onError) this.report(error);
    else complain(error.message, 'provider');
  }

  /** `earlier` are the loggers whose failures led to the record that this failure is about. */
  report(error: unknown, logger?: Logger, earlier = this.#causes): void {
    const fallback = (logger && this.#fallbacks.get(logger)) ?? this.#fallback;
    if (!this.onError || this.#reporting) {
      fallback(error);
      return;
    }
    const causes = this.#causes;
    const current = this.#current;
    this.#reporting = true;
    this.#current = undefined;
    if (logger) this.#causes = [...earlier, logger];
    try {
      Promise.resolve(
        this.onError(
          isError(error) ? (error as Error) : new Error(reasonOf(error), { cause: error }),
          logger,
        ),
      ).catch(() => fallback(error));
    } catch {
      fallback(error);
    } finally {
      this.#reporting = false;
      this.#current = current;
      this.#causes = causes;
    }
  }

  /** Flushes or closes every logger. Failures are reported, so the promise never rejects. */
  async settle(method: 'flush' | 'close'): Promise<void> {
    const outlets = this.outlets;
    if (this.#pending.size > 0) await Promise.all(this.#pending);
    await Promise.all(
      outlets.map(async ({ logger }) => {
        try {
          await (logger[method] ?? logger.flush)?.call(logger);
        } catch (error) {
          this.report(error, logger);
        }
      }),
    );
  }
}
