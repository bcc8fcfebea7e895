import { attempt } from '../../../support/kinds.js';
import { later, pause } from '../../../support/timers.js';
import type { Batch, Queue } from './queue.js';
import type { Sender } from './sender.js';
import type { Settings } from './settings.js';

/** How many milliseconds a drain waits before it looks again at the batches that other requests are sending. */
const POLL = 10;

/**
 * Decides when to send where timers and connections die, without a word, with the request that made them.
 * No request can rely on another there, so each drain makes its own attempts and keeps its own time.
 */
export class RequestPacer {
  readonly #sender: Sender;
  readonly #queue: Queue;
  readonly #settings: Settings;
  /** When the attempt on a batch times out. Past that, its request is taken for gone. */
  readonly #claims = new WeakMap<Batch, number>();
  /** The delay of the soonest timer that was set for a batch. */
  readonly #delays = new WeakMap<Batch, number>();

  constructor(sender: Sender, queue: Queue, settings: Settings) {
    this.#sender = sender;
    this.#queue = queue;
    this.#settings = settings;
  }

  /** Plans a drain, which comes about if this request lasts long enough, as in a Durable Object. */
  wake(urgent: boolean): void {
    const { batches, taken } = this.#queue;
    const batch = batches.at(-1);
    const delay = urgent ? 0 : this.#settings.interval;
    if (!batch || delay >= (this.#delays.get(batch) ?? Infinity)) return;
    // It starts no later batch, which a flush in this request would not wait for. Outside a request, a timer throws.
    attempt(() => {
      later(delay, () => void this.drain(taken, this.#settings.deadline));
      this.#delays.set(batch, delay);
    });
  }

  /** Resolves once the first `taken` records have left the queue, or at the deadline. No attempt outlasts it. */
  async drain(taken: number, deadline: number): Promise<void> {
    const ends = performance.now() + deadline;
    let failures = 0;
    let retryAt = 0;
    for (let now = performance.now(); now < ends && this.#queue.leftOf(taken) > 0; now = performance.now()) {
      const isPaused = now < retryAt || this.#sender.pauseAfter(0) > 0;
      const batch = isPaused ? undefined : this.#sender.nextBatch(this.#unclaimed(taken, now));
      if (!batch) {
        await pause(POLL);
        continue;
      }
      const timeout = Math.min(this.#settings.timeout, Math.ceil(ends - now));
      const claim = now + timeout;
      this.#claims.set(batch, claim);
      failures = (await this.#sender.attempt(batch, timeout)) ? 0 : failures + 1;
      if (this.#claims.get(batch) === claim) this.#claims.delete(batch);
      retryAt = performance.now() + this.#sender.pauseAfter(failures);
    }
  }

  #unclaimed(taken: number, now: number): Batch[] {
    return this.#queue.batches.filter(
      (batch) => batch.start < taken && (this.#claims.get(batch) ?? 0) <= now,
    );
  }
}
