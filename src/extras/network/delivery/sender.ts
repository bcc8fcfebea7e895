import { attempt, reasonOf } from '../../../support/kinds.js';
import { type Cancel, later } from '../../../support/timers.js';
import type { Lifetime } from './lifetime.js';
import { asOwnWork } from './own-work.js';
import { type Batch, type Queue, sizeOf } from './queue.js';
import type { Reporter } from './reporter.js';
import type { Settings } from './settings.js';
import { SizeLimit } from './size-limit.js';
import { Suspects } from './suspects.js';
import { type Refusal, Throttled, type Transport } from './transport.js';

/** Why the next attempt waits: for more records, not at all, after a failure, or for the collector's sake. */
type Wait = 'filling' | 'due' | 'backoff' | 'throttled';

/** Rejects just after the signal, for a race against work that may never end, or may end with a last word. */
const aborted = (signal: AbortSignal): Promise<never> =>
  new Promise((_, reject) => signal.addEventListener('abort', () => later(0, () => reject(signal.reason))));

/** The pause after a refusal starts where that after so many failures would be. */
const REFUSAL_DOUBLINGS = 2;

/** Empties a queue into a transport, one batch at a time, and pauses after a failure. */
export class Sender {
  sent = 0;
  /** Why the latest attempt failed, if it did. */
  failure: string | undefined;
  /** While this is above 0, a failure is not worth a warning: a count of the losses follows, or none. */
  closing = 0;
  /** Called when the last batch has left the queue. */
  onEmpty: (() => void) | undefined;
  readonly #transport: Transport;
  readonly #queue: Queue;
  readonly #reporter: Reporter;
  readonly #settings: Settings;
  readonly #lifetime: Lifetime;
  readonly #attempts = new Map<Batch, AbortController>();
  readonly #drains = new Set<() => void>();
  readonly #limit = new SizeLimit();
  readonly #suspects: Suspects;
  #wait: { why: Wait; cancel: Cancel } | undefined;
  /** The time before which the collector has asked not to be tried. */
  #notBefore = 0;
  #failures = 0;
  #refusals = 0;
  #urgent = false;

  constructor(
    transport: Transport,
    queue: Queue,
    reporter: Reporter,
    settings: Settings,
    lifetime: Lifetime,
  ) {
    this.#lifetime = lifetime;
    this.#transport = transport;
    this.#queue = queue;
    this.#reporter = reporter;
    this.#settings = settings;
    this.#suspects = new Suspects(queue);
  }

  /** Plans the next attempt. It only sets timers: a log call does no I/O. */
  wake(urgent: boolean): void {
    this.#urgent ||= urgent;
    const head = this.#queue.batches[0];
    if (!head || this.#attempts.size > 0) return;
    if (!this.#isDue(head)) {
      if (!this.#wait) this.#sendAfter(this.#settings.interval, 'filling');
    } else if (!this.#wait || this.#wait.why === 'filling') this.#sendAfter(0, 'due');
  }

  /** Starts on batches of up to `bytes` in all, without waiting for one another or for a back-off. */
  rush(bytes: number): void {
    if (this.#wait?.why === 'throttled') return;
    this.#stopWaiting();
    for (const batch of bytes > 0 ? this.#queue.batches : [this.#suspects.next()]) {
      if (!batch) return;
      if (!this.#attempts.has(batch)) void this.attempt(batch);
      bytes -= batch.bytes;
      if (bytes <= 0) return;
    }
  }

  /** Tries a batch once. Resolves to whether the collector gave its last word on it. */
  attempt(batch: Batch, timeout = this.#settings.timeout): Promise<boolean> {
    return this.#lifetime.outside(() => this.#attempt(batch, timeout));
  }

  /** Resolves once the first `taken` records have left the queue, or at the deadline. Holds the process. */
  drain(taken: number, deadline: number): Promise<void> {
    const isDone = () => (this.#queue.batches[0]?.start ?? taken) >= taken;
    if (isDone()) return Promise.resolve();
    return new Promise((resolve) => {
      const end = () => {
        cancel();
        this.#drains.delete(look);
        resolve();
      };
      const look = () => isDone() && end();
      const cancel = later(deadline, end, { holds: true });
      this.#drains.add(look);
      // A long back-off would outlast the deadline. Those who join a drain leave its pace as it is.
      if (this.#drains.size > 1) return;
      this.#failures = 0;
      if (this.#attempts.size === 0) this.rush(0);
    });
  }

  /** Gives up all that is queued. */
  dropAll(reason: string): void {
    this.#stopWaiting();
    // Cloudflare Workers throw when one request aborts the work of another.
    for (const controller of this.#attempts.values()) attempt(() => controller.abort(new Error(reason)));
    this.#attempts.clear();
    const { records } = this.#queue;
    this.#queue.clear();
    if (records > 0) this.#reporter.drop(records, this.explain(reason));
    for (const look of this.#drains) look();
  }

  /** The batch to try next, also if an attempt on it is under way: at the exit, that one will never end. */
  nextBatch(among = this.#queue.batches): Batch | undefined {
    const batch = this.#suspects.next(among);
    if (batch) this.#seal(batch);
    return batch;
  }

  /** The milliseconds to wait after so many failures at the exit or in a request. Of earlier pauses, only the collector's counts. */
  pauseAfter(failures: number): number {
    return Math.max(this.#notBefore - performance.now(), failures > 0 ? this.#delay(failures - 1) : 0);
  }

  explain(reason: string): string {
    return this.failure ? `${reason} (${this.failure})` : reason;
  }

  #isDue(batch: Batch): boolean {
    return this.#urgent || this.#drains.size > 0 || this.#queue.isReady(batch);
  }

  #stopWaiting(): void {
    this.#wait?.cancel();
    this.#wait = undefined;
  }

  /** A `backoff` follows the delay unless a drain is under way by then. */
  #sendAfter(delay: number, why: Wait, backoff = 0): void {
    if (this.#lifetime.endsWithRequest) {
      // A timer could die, so the pacer only needs to know of the collector's pause.
      if (why === 'throttled') this.#notBefore = Math.max(this.#notBefore, performance.now() + delay);
      return;
    }
    this.#stopWaiting();
    const cancel = later(delay, () => {
      this.#wait = undefined;
      if (backoff > 0 && this.#drains.size === 0) this.#sendAfter(backoff, 'backoff');
      else this.rush(0);
    });
    this.#wait = { why, cancel };
  }

  #seal(batch: Batch): void {
    batch.sealed = true;
    this.#queue.trim(batch, this.#limit.bytes);
  }

  async #attempt(batch: Batch, timeout: number): Promise<boolean> {
    const controller = new AbortController();
    const { signal } = controller;
    const cancel = later(timeout, () => controller.abort(new Error(`timed out after ${timeout} ms`)));
    this.#attempts.set(batch, controller);
    this.#seal(batch);
    if (batch === this.#queue.batches.at(-1)) this.#urgent = false;

    const [outcome] = await Promise.allSettled([
      asOwnWork(() => Promise.race([aborted(signal), this.#transport.send(batch.entries, signal)])),
    ]);
    cancel();
    // A batch that was given up meanwhile, taken over by another request or sent at the exit is counted there.
    if (this.#attempts.get(batch) !== controller) return false;
    this.#attempts.delete(batch);
    if (!this.#queue.batches.includes(batch)) return false;
    if (outcome.status === 'fulfilled') this.settle(batch, outcome.value);
    else this.fail(batch, signal.aborted ? signal.reason : outcome.reason);
    return outcome.status === 'fulfilled';
  }

  /** Takes the failure of an attempt. */
  fail(batch: Batch, error: unknown): void {
    if (error instanceof Throttled && error.mayBeTheBatch && this.#suspects.strike(batch))
      this.settle(batch, { rejected: 1, reason: `${error.message} each time, while other records passed` });
    else this.#backOff(error);
  }

  /** Takes the collector's last word on a batch. */
  settle(batch: Batch, refusal: Refusal | undefined): void {
    if (refusal?.read) this.#queue.trim(batch, sizeOf(batch.entries.slice(0, refusal.read)));
    const records = batch.entries.length;
    this.failure = undefined;
    this.#failures = 0;
    if (refusal?.tooLarge) this.#limit.refused(batch, refusal.tooLarge === 'split');
    if (refusal?.pause) {
      // What refused this batch will refuse the next, so a backlog must not run into it at full speed.
      this.#sendAfter(this.#delay(REFUSAL_DOUBLINGS + this.#refusals++), 'throttled');
    } else if (!refusal || refusal.rejected < records) {
      this.#refusals = 0;
      this.#suspects.successes++;
      this.#limit.passed();
    }
    if (refusal?.tooLarge !== 'split' || records === 1) {
      const rejected = Math.min(refusal?.rejected ?? 0, records);
      this.#queue.remove(batch);
      this.sent += records - rejected;
      if (refusal && rejected > 0) this.#reporter.drop(rejected, refusal.reason);
      else if (refusal) this.#reporter.warn(refusal.reason);
    }
    for (const look of this.#drains) look();
    this.wake(false);
    if (this.#queue.records === 0) this.onEmpty?.();
  }

  #delay(doublings: number): number {
    const { retryDelay, maxRetryDelay } = this.#settings;
    // The jitter keeps a fleet from coming back to its collector all at once.
    return Math.min(retryDelay * 2 ** doublings, maxRetryDelay) * (0.5 + Math.random() / 2);
  }

  #backOff(error: unknown): void {
    const delay = this.#delay(this.#failures++);
    const asked = error instanceof Throttled ? error.pause : 0;
    if (asked > 0) this.#notBefore = Math.max(this.#notBefore, performance.now() + asked);
    if (this.#wait?.why !== 'throttled') {
      if (asked > 0) this.#sendAfter(asked, 'throttled', delay - asked);
      else this.#sendAfter(delay, 'backoff');
    }

    const isNews = this.failure === undefined;
    this.failure = reasonOf(error);
    if (isNews && this.closing === 0) this.#reporter.warn(`${this.failure}; records are queued and retried`);
  }
}
