import { reasonOf } from '../../../support/kinds.js';
import type { Courier, Reply } from './errand.js';
import { asLastOwnWork } from './own-work.js';
import type { Batch } from './queue.js';
import type { Sender } from './sender.js';
import type { Parcel, Transport } from './transport.js';

/** Enough for a batch that a collector keeps failing over to be overtaken, and few enough to end soon in an outage. */
const MAX_FAILURES = 4;
/** Of the time that is left. The rest is for later records, such as the report of what a stalled logger has lost. */
const SHARE = 0.9;

/** Empties a logger's queue at the exit, one batch at a time, through the courier. */
export class LastSend {
  /** Whether an errand is under way. After `wait`, that means that the collector has not answered in time. */
  isUnderWay = false;
  readonly #transport: Transport;
  readonly #sender: Sender;
  readonly #courier: Courier;
  readonly #until: number;
  #failures = 0;
  #isOver = false;

  /** `deadline` counts all the time that the exit waits, for this logger or for others. */
  constructor(transport: Transport, sender: Sender, courier: Courier, deadline: number) {
    this.#transport = transport;
    this.#sender = sender;
    this.#courier = courier;
    this.#until = courier.waited + (deadline - courier.waited) * SHARE;
    this.#sendNext();
  }

  wait(): void {
    this.#courier.wait(() => !this.isUnderWay, this.#until);
    // A reply may still come while another logger waits. By then its batch has been counted.
    this.#isOver = true;
  }

  #sendNext(): void {
    const delay = this.#sender.pauseAfter(this.#failures);
    if (this.#failures >= MAX_FAILURES || this.#courier.waited + delay >= this.#until) return;
    const batch = this.#sender.nextBatch();
    if (!batch) return;
    try {
      const parcel = asLastOwnWork(() => this.#transport.pack?.(batch.entries, this.#failures));
      if (!parcel) return;
      this.#courier.send(parcel.errand, delay, (reply) => this.#take(batch, parcel, reply));
      this.isUnderWay = true;
    } catch (error) {
      this.#sender.failure = reasonOf(error);
    }
  }

  #take(batch: Batch, parcel: Parcel, { failure, answer }: Reply): void {
    if (this.#isOver) return;
    try {
      if (failure !== undefined) throw new Error(failure);
      this.#sender.settle(batch, parcel.judge(answer));
      this.#failures = 0;
    } catch (error) {
      this.#sender.fail(batch, error);
      this.#failures++;
    }
    this.isUnderWay = false;
    this.#sendNext();
  }
}
