import type { Level } from '../generated/log-json.js';
import { OFF } from '../record/levels.js';
import { LINES, type Line, type LineStarter } from '../record/line.js';
import { reportLosses } from '../record/loss.js';
import type { Logger, LogRecord } from '../record/types.js';
import { isError, reasonOf } from '../support/kinds.js';
import { hasMethod } from '../support/options.js';
import { type Report, reportOnce } from '../support/report.js';

/**
 * Told of every failure. `logger` is the one that failed, if one did; it gets nothing that is logged here.
 * A network logger counts its losses in `dropped`.
 */
export type OnError = (error: Error & { dropped?: number }, logger: Logger | undefined) => unknown;

export interface Outlet {
  logger: Logger;
  /** The least severe level that the logger gets. */
  threshold: number;
  /** Where its failures go when there is no `onError`. */
  fallback: Report;
}

/** Hands each record to every logger, whatever the others do. */
export class Multiplexer {
  /** Replaced, never changed, so a logger may add or remove loggers during a delivery. */
  outlets: readonly Outlet[] = [];
  onError: OnError | undefined;
  /** Whether the loggers are running right now. */
  delivering = false;
  readonly #fallback = reportOnce('logging');
  readonly #pending = new Set<Promise<unknown>>();
  // A record logged during a delivery waits its turn, and skips the loggers that led to it. That keeps the
  // order the same for all loggers, and every chain of such records finite.
  readonly #waiting: [LogRecord | Line, readonly Logger[]][] = [];
  #causes: readonly Logger[] = [];
  #current: Logger | undefined;
  #reporting = false;

  /** The least severe level that any logger gets. */
  get threshold(): number {
    return this.outlets.reduce((most, outlet) => Math.max(most, outlet.threshold), OFF);
  }

  add(logger: Logger, threshold: number): void {
    this.remove(logger);
    this.outlets = [...this.outlets, { logger, threshold, fallback: reportLosses() }];
    logger.attach?.((error) => this.report(error, logger));
  }

  remove(logger: Logger | undefined): void {
    this.outlets = this.outlets.filter((outlet) => outlet.logger !== logger);
  }

  /** A line to make in place of a record, if all loggers take one and it will not have to wait its turn. */
  startLine(from: string, level: Level): Line | undefined {
    const { outlets } = this;
    return this.delivering ? undefined : (outlets[0]?.logger as LineStarter)?.[LINES]?.(outlets, from, level);
  }

  send(record: LogRecord | Line): void {
    if (this.delivering) {
      const culprit = this.#current;
      this.#waiting.push([record, culprit ? [...this.#causes, culprit] : this.#causes]);
      if (culprit)
        this.report(new Error('it logged from inside log(), and does not get that record itself'), culprit);
      return;
    }
    const causes = this.#causes;
    this.delivering = true;
    try {
      this.#deliver(record);
      if (this.#waiting.length === 0) return;
      for (const [next, itsCauses] of this.#waiting) {
        this.#causes = itsCauses;
        this.#deliver(next);
      }
      this.#waiting.length = 0;
    } finally {
      this.delivering = false;
      this.#causes = causes;
    }
  }

  #deliver(record: LogRecord | Line): void {
    const causes = this.#causes;
    const outlets = this.outlets;
    for (let index = 0; index < outlets.length; index++) {
      const { logger, threshold } = outlets[index] as Outlet;
      if (record._level > threshold || (causes.length > 0 && causes.includes(logger))) continue;
      this.#current = logger;
      try {
        const result = LINES in record ? record[LINES](logger) : logger.log(record);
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

  /** `earlier` are the loggers whose failures led to the record that this failure is about. */
  report(error: unknown, logger?: Logger, earlier = this.#causes): void {
    const fallback = this.outlets.find((outlet) => outlet.logger === logger)?.fallback ?? this.#fallback;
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
