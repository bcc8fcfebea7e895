import { lossError, lossRecord } from '../../record/loss.js';
import type { JsonLine } from '../encoder/line.js';
import type { Style } from '../encoder/style.js';
import type { Output, Owner } from './output.js';
import { unsettled, watchEnd } from './unsettled.js';

/** The part of a Node `Writable` that a logger needs. Only `write` is required. */
export interface Writable {
  write(text: string, callback?: (error?: Error | null) => void): unknown;
  on?(event: 'error', listener: (error: unknown) => void): unknown;
  writableLength?: number;
  isTTY?: boolean;
}

const BEHIND = 'the stream holds more than maxBuffer unwritten';

/** Writes lines to a stream that someone else owns, and so never ends it. */
export class WritableOutput implements Output {
  readonly #stream: Writable;
  readonly #owner: Owner;
  readonly #maxBuffer: number;
  /** Whether the stream calls back, as a Node stream does and a bare `{ write }` need not. */
  readonly #confirms: boolean;
  readonly #flushes: [writes: number, resolve: () => void][] = [];
  #started = 0;
  #finished = 0;
  #lost = 0;
  #failed = 0;

  constructor(stream: Writable, owner: Owner, maxBuffer: number) {
    this.#stream = stream;
    this.#owner = owner;
    this.#maxBuffer = maxBuffer;
    this.#confirms = stream.writableLength !== undefined;
    // Without a listener the event would end the process. The failed writes do the reporting.
    stream.on?.('error', () => {});
    watchEnd();
  }

  write(line: string): void {
    if ((this.#stream.writableLength ?? 0) <= this.#maxBuffer) {
      this.#noteLoss();
      this.#send(line);
    } else if (this.#lost++ === 0) this.#owner.report(new Error(`records are being dropped: ${BEHIND}`));
  }

  writeLine(line: JsonLine, style: Style): void {
    this.write(style.textOf(line));
  }

  async flush(): Promise<void> {
    await this.#drained();
    this.#noteLoss();
    await this.#drained();
  }

  #drained(): Promise<void> | undefined {
    if (this.#finished >= this.#started) return undefined;
    return new Promise((resolve) => this.#flushes.push([this.#started, resolve]));
  }

  #send(line: string): void {
    this.#stream.write(`${line}\n`, this.#confirms ? this.#done : undefined);
    if (this.#confirms && this.#started++ === this.#finished) unsettled.add(this);
  }

  leave(): void {
    const lost =
      this.#lost + this.#failed + (this.#stream.writableLength ? this.#started - this.#finished : 0);
    if (lost > 0)
      this.#owner.report(lossError(lost, 'the stream had not written them when the process ended'));
  }

  // One function for all writes: Node then counts the calls it owes and does not queue one for each.
  readonly #done = (error?: Error | null) => {
    this.#finished++;
    if (error && this.#failed++ === 0) this.#owner.report(error);
    if (this.#finished === this.#started && !this.#lost && !this.#failed) unsettled.delete(this);
    while (this.#flushes[0] && this.#flushes[0][0] <= this.#finished) this.#flushes.shift()?.[1]();
  };

  #noteLoss(): void {
    const lost = this.#lost;
    this.#lost = 0;
    if (lost) this.#send(this.#owner.format(lossRecord(lost, BEHIND)));
  }
}
