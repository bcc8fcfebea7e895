import { type Holder, watchEnd } from '../../support/exit.js';
import { shared } from '../../support/global.js';
import type { JsonLine } from '../encoder/line.js';
import type { Style } from '../encoder/style.js';
import { Losses } from './losses.js';
import type { Output, Owner } from './output.js';

/** The part of a Node `Writable` that a logger needs. Only `write` is required. */
export interface Writable {
  write(text: string, callback?: (error?: Error | null) => void): unknown;
  on?(event: 'error', listener: (error: unknown) => void): unknown;
  writableLength?: number;
  isTTY?: boolean;
}

/** Without a listener, a stream's `error` event would end the process. The failed writes do the reporting. */
function muteErrors(stream: Writable): void {
  const muted = shared('mutedStreams', () => new WeakSet<Writable>());
  if (!muted.has(stream)) stream.on?.('error', () => {});
  muted.add(stream);
}

/** Writes lines to a stream that someone else owns, and so never ends it. */
export class WritableOutput implements Output {
  readonly #stream: Writable;
  readonly #owner: Owner;
  readonly #maxBuffer: number;
  /** Whether the stream calls back, as a Node stream does and a bare `{ write }` need not. */
  readonly #confirms: boolean;
  readonly #flushes: { writes: number; resolve(): void }[] = [];
  readonly #losses: Losses;
  readonly #ending = watchEnd();
  readonly #holder: Holder = { write: () => this.#leave() };
  #started = 0;
  #finished = 0;
  #failed = 0;

  constructor(stream: Writable, owner: Owner, maxBuffer: number) {
    this.#stream = stream;
    this.#owner = owner;
    this.#maxBuffer = maxBuffer;
    this.#confirms = stream.writableLength !== undefined;
    this.#losses = new Losses(owner, 'the stream holds more than maxBuffer unwritten');
    muteErrors(stream);
  }

  write(line: string): void {
    if ((this.#stream.writableLength ?? 0) <= this.#maxBuffer) {
      this.#noteLoss();
      this.#send(line);
    } else this.#losses.drop();
    if (this.#ending.steps.includes('write')) this.#leave();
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
    return new Promise((resolve) => this.#flushes.push({ writes: this.#started, resolve }));
  }

  #send(line: string): void {
    this.#stream.write(`${line}\n`, this.#confirms ? this.#done : undefined);
    if (this.#confirms && this.#started++ === this.#finished) this.#ending.holders.add(this.#holder);
  }

  #leave(): void {
    const unwritten = this.#stream.writableLength ? this.#started - this.#finished : 0;
    this.#losses.count += this.#failed + unwritten;
    // The exit may bring more records, and these must not be counted again with them.
    this.#failed = 0;
    this.#finished = this.#started;
    this.#losses.report('the stream had not written them when the process ended');
  }

  // One function for all writes: Node then counts the calls it owes and does not queue one for each.
  readonly #done = (error?: Error | null) => {
    this.#finished++;
    if (error && this.#failed++ === 0) this.#owner.report(error);
    if (this.#finished === this.#started && this.#losses.count + this.#failed === 0)
      this.#ending.holders.delete(this.#holder);
    while (this.#flushes[0] && this.#flushes[0].writes <= this.#finished) this.#flushes.shift()?.resolve();
  };

  #noteLoss(): void {
    this.#losses.note((line) => this.#send(line));
  }
}
