import { CRIT, ERROR } from '../../../record/levels.js';
import type { Logger, LogRecord } from '../../../record/types.js';
import { watchEnd } from '../../../support/exit.js';
import { RELEASE } from '../../../support/global.js';
import { reasonOf } from '../../../support/kinds.js';
import { checkOptions } from '../../../support/options.js';
import type { Report } from '../../../support/report.js';
import { byteLength } from '../formats/size.js';
import { LastSend } from './last-send.js';
import type { Lifetime, Sending } from './lifetime.js';
import { asOwnWork, isOwnWork } from './own-work.js';
import { Queue } from './queue.js';
import { count, Reporter } from './reporter.js';
import { RequestPacer } from './request-pacer.js';
import { Sender } from './sender.js';
import { DELIVERY, type DeliveryOptions, settingsOf } from './settings.js';
import type { Transport } from './transport.js';

/** Where the records of a logger are. The three add up to the records that it was given. */
export interface Counters {
  /** Taken by the collector, as far as the protocol can tell. */
  sent: number;
  /** Waiting, or under way. */
  queued: number;
  /** Lost or not confirmed, and reported to `onError`. */
  dropped: number;
}

export interface WaitOptions {
  /** How many milliseconds to wait. Default: the logger's `deadline`. */
  deadline?: number;
}

// What browsers let a page that is gone still send.
const LAST_BYTES = 65_536;

/** Queues records and delivers them in the background. Each protocol is this and a transport. */
export class NetworkLogger implements Logger {
  readonly #transport: Transport;
  readonly #lifetime: Lifetime;
  readonly #deadline: number;
  readonly #exitDeadline: number;
  readonly #queue: Queue;
  readonly #reporter: Reporter;
  readonly #sender: Sender;
  readonly #pacer: Pick<Sender, 'wake' | 'drain'>;
  readonly #holder: Sending = {
    rush: () => this.#sender.rush(LAST_BYTES),
    finish: (isFirstRound) => this.#finish(isFirstRound),
    send: () => this.#startLastSend(),
    wait: () => this.#lastSend?.wait(),
    settle: () => this.#endLastSend(),
  };
  readonly #ending = watchEnd();
  #lastSend: LastSend | undefined;
  /** Whether a wait at the natural end, or one at the exit, has been in vain. */
  readonly #gaveUp = { atEnd: false, atExit: false };

  /** @internal */
  constructor(transport: Transport, options: DeliveryOptions, lifetime: Lifetime) {
    const settings = settingsOf(options, lifetime.batchBytes);
    this.#transport = transport;
    this.#lifetime = lifetime;
    this.#deadline = settings.deadline;
    this.#exitDeadline = settings.exitDeadline;
    this.#queue = new Queue(settings);
    this.#reporter = new Reporter(transport.label, lifetime.outside);
    this.#sender = new Sender(transport, this.#queue, this.#reporter, settings, lifetime);
    this.#pacer = lifetime.endsWithRequest
      ? new RequestPacer(this.#sender, this.#queue, settings)
      : this.#sender;
    transport.onTrouble = (reason, records) => {
      this.#sender.sent -= records;
      if (records > 0) this.#reporter.drop(records, reason, 'not confirmed');
      else this.#reporter.warn(reason);
    };
  }

  /** Where the records that the logger was given are now. */
  get counters(): Counters {
    return { sent: this.#sender.sent, queued: this.#queue.records, dropped: this.#reporter.dropped };
  }

  /** Queues each record. What the application logs about a network logger's own calls is left out. */
  log(...records: LogRecord[]): void {
    if (this.#transport.disabled) return;
    // The record of a crash counts wherever the crash happened.
    const wanted = isOwnWork() ? records.filter((record) => record._level <= CRIT) : records;
    if (wanted.length === 0) return;
    this.#sender.onEmpty = undefined;
    for (const record of wanted) {
      const obstacle = this.#enqueue(record);
      if (obstacle) this.#reporter.drop(1, obstacle);
      else this.#pacer.wake(record._level <= ERROR);
    }
    this.#lifetime.watch(this.#holder);
  }

  /** Called by the provider that takes the logger on. Failures then go to its `onError`. */
  attach(report: Report): void {
    this.#reporter.report = report;
  }

  /** Waits for the records given so far. Those left at the deadline are reported, and stay queued. */
  async flush(options: WaitOptions = {}): Promise<void> {
    const deadline = this.#deadlineOf('flush', options);
    const { taken } = this.#queue;
    // An `onError` that flushes would be called again for each flush that fails, and hold the process.
    const isFromReport = this.#reporter.busy;
    await this.#pacer.drain(taken, deadline);
    this.#reporter.tell();
    const left = this.#queue.leftOf(taken);
    if (left > 0 && !isFromReport) {
      const text = `${count(left, 'is', 'are')} still undelivered after a flush of ${deadline} ms`;
      this.#reporter.warn(this.#sender.explain(text));
    }
  }

  /** Like `flush`, but drops what is left and releases the connection. A later record opens another. */
  async close(options: WaitOptions = {}): Promise<void> {
    const deadline = this.#deadlineOf('close', options);
    await this.#windUp(this.#queue.taken, deadline, `the logger closed after waiting ${deadline} ms`, false);
  }

  /** @internal */
  [RELEASE](): void {
    const disconnect = () => void this.#disconnect(this.#deadline);
    if (this.#queue.records === 0) disconnect();
    else {
      this.#sender.onEmpty = disconnect;
      this.#pacer.wake(true);
    }
  }

  /** Returns why the record was not queued, if it was not. */
  #enqueue(record: LogRecord): string | undefined {
    if (this.#reporter.busy) return 'logged while a failure of this logger was being reported';
    try {
      if (!this.#queue.full) {
        const text = this.#transport.encode(record);
        if (this.#queue.add({ text, bytes: byteLength(text), from: record._from })) return undefined;
      }
      return 'the queue would hold more than maxBuffer';
    } catch (error) {
      return `encoding failed: ${reasonOf(error)}`;
    }
  }

  #deadlineOf(method: string, options: WaitOptions): number {
    checkOptions(method, options, { deadline: DELIVERY.deadline });
    return options.deadline ?? this.#deadline;
  }

  async #finish(isFirstRound: boolean): Promise<void> {
    if (isFirstRound) this.#gaveUp.atEnd = false;
    // The report of a loss can bring new records, by way of other loggers. They get no second wait.
    if (this.#gaveUp.atEnd) return;
    const reason = `the process ended after waiting ${this.#deadline} ms`;
    await this.#windUp(this.#queue.taken, this.#deadline, reason, true);
  }

  async #windUp(taken: number, deadline: number, reason: string, isLast: boolean): Promise<void> {
    const queue = this.#queue;
    let started: number;
    let before: number;
    this.#sender.closing++;
    // Nobody waits for an ending process, so it goes on for as long as the collector takes records.
    do {
      started = performance.now();
      before = queue.leftOf(taken);
      await this.#pacer.drain(taken, deadline);
    } while (isLast && queue.leftOf(taken) < before);
    this.#sender.closing--;

    if (queue.leftOf(taken) > 0) {
      this.#gaveUp.atEnd ||= isLast;
      this.#sender.dropAll(reason);
    }
    await this.#disconnect(Math.max(0, started + deadline - performance.now()));
  }

  /** Closes the connection within `wait` milliseconds, unless the logger is in use again. */
  async #disconnect(wait: number): Promise<void> {
    const { records, taken } = this.#queue;
    this.#reporter.tell();
    if (records > 0) return;
    await this.#lifetime.outside(() => asOwnWork(async () => this.#transport.close?.(wait)));
    if (this.#queue.taken === taken) this.#lifetime.unwatch(this.#holder);
    this.#reporter.tell();
  }

  #startLastSend(): void {
    if (this.#lastSend?.isUnderWay || this.#gaveUp.atExit || this.#queue.records === 0) return;
    const courier = this.#lifetime.courier?.();
    if (!courier) return;
    const deadline = Math.min(this.#exitDeadline, this.#ending.patience);
    this.#sender.closing++;
    this.#lastSend = this.#lifetime.outside(
      () => new LastSend(this.#transport, this.#sender, courier, deadline),
    );
  }

  #endLastSend(): void {
    const lastSend = this.#lastSend;
    this.#lastSend = undefined;
    if (this.#queue.records > 0) {
      this.#gaveUp.atExit = true;
      this.#sender.dropAll('the process ended first');
    }
    this.#transport.abandon?.(lastSend?.isUnderWay ?? false);
    this.#reporter.tellLast();
  }
}
