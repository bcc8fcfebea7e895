import type { LogRecord } from '../../../record/types.js';
import type { Errand, Reply } from './errand.js';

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
  /** How many records the collector read, if it stopped before the end. The others are sent again after all. */
  read?: number;
  /** Later batches should be smaller. With `split`, this one is sent again in parts, unless it is one record. */
  tooLarge?: 'split' | 'drop';
  /** The cause may lie with the collector or the credentials, and pass. */
  pause?: boolean;
}

/** A failure that comes with the collector's own wish for a pause. */
export class Throttled extends Error {
  constructor(
    reason: string,
    readonly pause: number,
    readonly mayBeTheBatch: boolean,
  ) {
    super(reason);
  }
}

/** One attempt at the exit. */
export interface Parcel {
  errand: Errand;
  /** Gives or throws what `send` would have. */
  judge(answer: Reply['answer']): Refusal | undefined;
}

/** One way to a collector. No text that it gives or throws may hold a credential. */
export interface Transport {
  /** Names the collector in reports. */
  readonly label: string;
  /** Records are neither sent nor counted. */
  readonly disabled?: boolean;
  encode(record: LogRecord): string;
  /** Makes one attempt. If it throws, the same batch is tried again later. */
  send(entries: readonly Entry[], signal: AbortSignal): Promise<Refusal | undefined>;
  /** Describes an attempt for the exit, after this many `failures` in a row. Throws if none can be made. */
  pack?(entries: readonly Entry[], failures: number): Parcel | undefined;
  /** At the exit, gives `onTrouble` the sent records that a collector which `isStalled`, or ignores a close, may not have. */
  abandon?(isStalled: boolean): void;
  /** Releases the connection within `wait` milliseconds. A later `send` opens another. */
  close?(wait: number): unknown;
  /** Set by the delivery. Takes a failure that came late, with the number of sent records that it puts in doubt. */
  onTrouble?: (reason: string, records: number) => void;
}
