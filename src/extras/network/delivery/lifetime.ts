import type { Holder } from '../../../support/exit.js';
import type { Courier } from './errand.js';

/** A logger that may have records on hand. A process calls the methods of `Holder`, and a page calls `rush`. */
export interface Sending extends Holder {
  /** The page may be gone after this task: start sending now. */
  rush(): void;
}

/** Tells loggers that their process or page is coming to its end. */
export interface Lifetime {
  /** The default size of a batch, which has to suit that end. */
  readonly batchBytes: number;
  /** Whether timers and connections die with the request that made them, as on Cloudflare Workers. */
  readonly endsWithRequest?: boolean;
  /** Called after each new record. It calls back at once if the end has begun. */
  watch(logger: Sending): void;
  unwatch(logger: Sending): void;
  /** Runs a logger's work outside the request that happened to cause it. */
  outside<Result>(work: () => Result): Result;
  /** What can still send at the exit of a process. */
  courier?(): Courier;
}
