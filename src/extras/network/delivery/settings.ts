import { type Check, integer, MAX_DELAY } from '../../../support/options.js';

/** What every network logger takes. Times are in milliseconds. */
export interface DeliveryOptions {
  /** The queued bytes past which new records are dropped and counted. Default 64 MiB. */
  maxBuffer?: number;
  /** The most records in a batch. Default 1,000. */
  batchRecords?: number;
  /** The most bytes in a batch; a larger record goes alone. Default 500,000, and 30,000 in a browser. */
  batchBytes?: number;
  /** How long a record waits for its batch to fill. Level error or worse does not wait. Default 200. */
  interval?: number;
  /** How long one attempt may take. Default 10,000. */
  timeout?: number;
  /** The pause after a first failure. It doubles with each further one, and a random 50 to 100% of it is used. Default 100. */
  retryDelay?: number;
  /** The longest pause between attempts. Default 10,000. */
  maxRetryDelay?: number;
  /** How long `flush()`, `close()` and the natural end of the process wait. Default 5,000. */
  deadline?: number;
  /**
   * How long `process.exit()` or a crash waits for the queued records to be sent. Loggers wait side by side, so their
   * times do not add up. With 0, the records are dropped and counted at once. Default 2,000.
   */
  exitDeadline?: number;
}

export type Settings = Required<DeliveryOptions>;

export const DELIVERY: Record<keyof Settings, Check> = {
  maxBuffer: integer(1),
  batchRecords: integer(1),
  // A batch becomes one string.
  batchBytes: integer(1, 100_000_000),
  interval: integer(0, MAX_DELAY),
  timeout: integer(1, MAX_DELAY),
  retryDelay: integer(1, MAX_DELAY),
  maxRetryDelay: integer(1, MAX_DELAY),
  deadline: integer(0, MAX_DELAY),
  exitDeadline: integer(0, MAX_DELAY),
};

export const settingsOf = (options: DeliveryOptions, batchBytes: number): Settings => ({
  maxBuffer: options.maxBuffer ?? 64 * 1024 * 1024,
  batchRecords: options.batchRecords ?? 1000,
  batchBytes: options.batchBytes ?? batchBytes,
  interval: options.interval ?? 200,
  timeout: options.timeout ?? 10_000,
  retryDelay: options.retryDelay ?? 100,
  maxRetryDelay: options.maxRetryDelay ?? Math.max(10_000, options.retryDelay ?? 0),
  deadline: options.deadline ?? 5000,
  exitDeadline: options.exitDeadline ?? 2000,
});
