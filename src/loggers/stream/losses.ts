import { lossError, lossRecord } from '../../record/loss.js';
import type { Owner } from './output.js';

/** The records that an output has lost, until its log or `onError` has their number. */
export class Losses {
  count = 0;
  reason: string;
  readonly #owner: Owner;

  constructor(owner: Owner, reason = '') {
    this.#owner = owner;
    this.reason = reason;
  }

  /** Counts a record for which there is no room. The first of a run is reported. */
  drop(): void {
    if (this.count++ === 0) this.#owner.report(new Error(`records are being dropped: ${this.reason}`));
  }

  /** The line that stands in the log where the records should have. */
  notice(): string {
    const record = lossRecord(this.count, this.reason);
    try {
      return this.#owner.format(record);
    } catch {
      return record.message;
    }
  }

  /** Hands the notice of any losses to `write`, and forgets them. */
  note(write: (line: string, records: number) => void): void {
    const { count } = this;
    if (count === 0) return;
    const line = this.notice();
    this.count = 0;
    write(line, count);
  }

  /** Gives any losses to `onError`, for when the log cannot take a notice, and forgets them. */
  report(reason = this.reason): void {
    const { count } = this;
    this.count = 0;
    if (count > 0) this.#owner.report(lossError(count, reason));
  }
}
