import { ERROR } from '../../../record/levels.js';
import type { Logger, LogRecord } from '../../../record/types.js';
import { reasonOf } from '../../../support/kinds.js';
import { checkOptions } from '../../../support/options.js';
import type { Report } from '../../../support/report.js';
import { byteLength } from '../formats/size.js';
import type { Holder, Lifetime } from './lifetime.js';
import { Queue } from './queue.js';
import { count, Reporter } from './reporter.js';
import { Sender } from './sender.js';
import { DELIVERY, type DeliveryOptions, settingsOf } from './settings.js';
import type { Transport } from './transport.js';

/** Where the records of a logger are. The three add up to the records that it was given. */
export interface Counters {
  sent: number;
  queued: number;
  dropped: number;
}

// What browsers let a page that is gone still send.
const LAST_BYTES = 65_536;

/** Queues records and delivers them in the background. Each protocol is this and a transport. */
export class NetworkLogger implements Logger {
  readonly #transport: Transport;
  readonly #lifetime: Lifetime;
  readonly #deadline: number;
  readonly #queue: Queue;
  readonly #reporter: Reporter;
  readonly #sender: Sender;
  readonly #holder: Holder = {
    finish: () => this.#finish(),
    rush: () => this.#sender.rush(LAST_BYTES),
    abandon: () => {
      this.#sender.dropAll('the process ended first');
      this.#reporter.tellLast();
    },
  };
  #gaveUp = false;

  /** @internal */
  constructor(transport: Transport, options: DeliveryOptions, lifetime: Lifetime) {
    const settings = settingsOf(options, lifetime.batchBytes);
    this.#transport = transport;
    this.#lifetime = lifetime;
    this.#deadline = settings.deadline;
    this.#queue = new Queue(settings);
    this.#reporter = new Reporter(transport.label);
    this.#sender = new Sender(transport, this.#queue, this.#reporter, settings);
    transport.onTrouble = (reason, records) => {
      this.#sender.sent -= records;
      if (records > 0) this.#reporter.drop(records, reason, 'not confirmed');
      else this.#reporter.warn(reason);
    };
  }

  get counters(): Counters {
    return { sent: this.#sender.sent, queued: this.#queue.records, dropped: this.#reporter.dropped };
  }

  log(...records: LogRecord[]): void {
    if (this.#transport.disabled) return;
    for (const record of records) {
      const obstacle = this.#enqueue(record);
      if (obstacle) this.#reporter.drop(1, obstacle);
      else this.#sender.wake(record._level <= ERROR);
    }
    this.#lifetime.watch(this.#holder);
  }

  attach(report: Report): void {
    this.#reporter.report = report;
  }

  /** Waits for the records given so far. Those left at the deadline are reported, and stay queued. */
  async flush(options: { deadline?: number } = {}): Promise<void> {
    const deadline = this.#deadlineOf('flush', options);
    const { taken } = this.#queue;
    // An `onError` that flushes would be called again for each flush that fails, and hold the process.
    const isFromReport = this.#reporter.busy;
    await this.#sender.drain(taken, deadline);
    this.#reporter.tell();
    const left = this.#queue.leftOf(taken);
    if (left > 0 && !isFromReport) {
      const text = `${count(left, 'is', 'are')} still undelivered after a flush of ${deadline} ms`;
      this.#reporter.warn(this.#sender.explain(text));
    }
  }

  /** Like `flush`, but drops what is left and releases the connection. A later record opens another. */
  async close(options: { deadline?: number } = {}): Promise<void> {
    const deadline = this.#deadlineOf('close', options);
    await this.#windUp(this.#queue.taken, deadline, `the logger closed after waiting ${deadline} ms`, false);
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

  #deadlineOf(method: string, options: { deadline?: number }): number {
    checkOptions(method, options, { deadline: DELIVERY.deadline });
    return options.deadline ?? this.#deadline;
  }

  async #finish(): Promise<void> {
    // The report of a loss can bring new records, by way of other loggers. They get no second wait.
    if (this.#gaveUp) return;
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
      await this.#sender.drain(taken, deadline);
    } while (isLast && queue.leftOf(taken) < before);
    this.#sender.closing--;

    if (queue.leftOf(taken) > 0) {
      this.#gaveUp ||= isLast;
      this.#sender.dropAll(reason);
    }
    const inUse = queue.records > 0;
    if (!inUse) this.#lifetime.unwatch(this.#holder);
    this.#reporter.tell();
    if (!inUse) await this.#transport.close?.(Math.max(0, started + deadline - performance.now()));
    this.#reporter.tell();
  }
}
