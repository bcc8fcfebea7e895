import type { LogRecord } from '../../../record/types.js';

/** A record as it waits in the queue. */
export interface Entry {
  text: string;
  bytes: number;
  /** The record's `_from`. */
  from: string;
}

/** A collector's last word on a batch that it did not take whole. Nothing of the batch is sent again. */
export interface Refusal {
  rejected: number;
  reason: string;
  /** The batch was too large, and may be sent in halves. */
  split?: boolean;
}

/** A failure that comes with the collector's own wish for a pause. */
export class Throttled extends Error {
  constructor(
    reason: string,
    readonly pause: number,
  ) {
    super(reason);
  }
}

/** One way to a collector. No text that it gives or throws may hold a credential. */
export interface Transport {
  /** Names the collector in reports. */
  readonly label: string;
  encode(record: LogRecord): string;
  /** Makes one attempt. If it throws, the same batch is tried again later. */
  send(entries: readonly Entry[], signal: AbortSignal): Promise<Refusal | undefined>;
  /** Releases the connection within `wait` milliseconds. A later `send` opens another. */
  close?(wait: number): unknown;
  /** Set by the delivery. Takes failures that belong to no batch. */
  onTrouble?: (reason: string) => void;
}
