/** A logger that may have records on hand. */
export interface Holder {
  /** The process has nothing else to do: deliver what can be, and let go. */
  finish(): unknown;
  /** The page may be gone after this task: start sending now. */
  rush(): void;
  /** No later turn comes: report what is left. */
  abandon(): void;
}

/** Tells loggers that their process or page is coming to its end. */
export interface Lifetime {
  /** The default size of a batch, which has to suit that end. */
  readonly batchBytes: number;
  /** Called after each new record. It calls back at once if the end has begun. */
  watch(holder: Holder): void;
  unwatch(holder: Holder): void;
}
