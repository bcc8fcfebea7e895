import { inFlight } from '../record/json.js';
import { OFF } from '../record/levels.js';
import { reportLosses } from '../record/loss.js';
import type { Logger, LogRecord } from '../record/types.js';
import { kindOf, reasonOf } from '../support/kinds.js';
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

const NOBODY: readonly Logger[] = [];

/** Hands each record to every logger, whatever the others do. */
export class Multiplexer {
  /** Replaced, never changed, so a logger may add or remove loggers during a delivery. */
  outlets: readonly Outlet[] = [];
  onError: OnError | undefined;
  readonly #fallback = reportOnce('logging');
  readonly #pending = new Set<Promise<unknown>>();
  // A record logged during a delivery waits its turn, and skips the loggers that led to it. That keeps the
  // order the same for all loggers, and every chain of such records finite.
  readonly #waiting: [LogRecord, readonly Logger[]][] = [];
  #causes = NOBODY;
  #current: Logger | undefined;
  #delivering = false;
  #reporting = false;

  /** The least severe level that any logger gets. */
  get threshold(): number {
    return this.outlets.reduce((most, outlet) => Math.max(most, outlet.threshold), OFF);
  }

  get delivering(): boolean {
    return this.#delivering;
  }

  add(logger: Logger, threshold: number): void {
    this.remove(logger);
    this.outlets = [...this.outlets, { logger, threshold, fallback: reportLosses() }];
    logger.attach?.((error) => this.report(error, logger));
  }

  remove(logger: Logger): void {
    this.outlets = this.outlets.filter((outlet) => outlet.logger !== logger);
  }

  send(record: LogRecord): void {
    if (this.#delivering) {
      const culprit = this.#current;
      this.#waiting.push([record, culprit ? [...this.#causes, culprit] : this.#causes]);
      if (culprit)
        this.report(new Error('it logged from inside log(), and does not get that record itself'), culprit);
      return;
    }
    const { record: outerRecord, json: outerJson } = inFlight;
    const causes = this.#causes;
    this.#delivering = true;
    try {
      this.#deliver(record);
      if (this.#waiting.length === 0) return;
      for (const [next, itsCauses] of this.#waiting) {
        this.#causes = itsCauses;
        this.#deliver(next);
      }
      this.#waiting.length = 0;
    } finally {
      this.#delivering = false;
      this.#causes = causes;
      if (outerRecord !== record) {
        inFlight.record = outerRecord;
        inFlight.json = outerJson;
      }
    }
  }

  #deliver(record: LogRecord): void {
    if (inFlight.record !== record) {
      inFlight.record = record;
      inFlight.json = undefined;
    }
    const causes = this.#causes;
    const outlets = this.outlets;
    for (let index = 0; index < outlets.length; index++) {
      const { logger, threshold } = outlets[index] as Outlet;
      if (record._level > threshold || (causes !== NOBODY && causes.includes(logger))) continue;
      this.#current = logger;
      try {
        const result = logger.log(record);
        if (result !== undefined && hasMethod(result, 'then')) this.#watch(result, logger);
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
          kindOf(error) === 'error' ? (error as Error) : new Error(reasonOf(error), { cause: error }),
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
