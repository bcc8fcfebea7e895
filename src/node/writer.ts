import { writeSync } from 'node:fs';
import { reasonOf } from '../record/kinds.js';
import { ERROR } from '../record/levels.js';
import { lossRecord } from '../record/loss.js';
import type { Output, Owner } from './output.js';

/** Characters in a batch. Larger batches were no faster in the benchmark. */
export const BATCH = 16_384;

// Taken now, so that fake timers in a user's tests do not hold the output back.
const defer = setImmediate;
const scratch = Buffer.allocUnsafeSlow(BATCH * 6);
const unwritten = new Set<Writer>();
let watchingExit = false;
let exiting = false;
let scheduled = false;

function flushAll(): void {
  for (const writer of [...unwritten]) writer.flush();
}

function flushSoon(): void {
  if (scheduled) return;
  defer(() => {
    scheduled = false;
    flushAll();
  });
  scheduled = true;
}

function watchExit(): void {
  if (watchingExit) return;
  watchingExit = true;
  // Node emits `exit` after an uncaught exception too. Ours goes first, since another listener may throw or exit.
  // No later turn comes, so what those log is written through. `_exiting` covers a logger that one of them makes.
  exiting = (process as { _exiting?: boolean })._exiting === true;
  process.prependListener('exit', () => {
    exiting = true;
    flushAll();
  });
}

/** How far a write came before it failed. */
export class WriteFailure {
  constructor(
    readonly error: unknown,
    readonly written: number,
  ) {}
}

export function block(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Writes every byte, waiting for a slow reader as long as it takes. */
export function writeAll(fd: number, bytes: Buffer, length: number): void {
  let written = 0;
  while (written < length) {
    try {
      written += writeSync(fd, bytes, written, length - written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw new WriteFailure(error, written);
      block(1);
    }
  }
}

/** Takes bytes that end with a whole record. */
export interface Sink {
  /** Throws a WriteFailure if it wrote a part. Must not log. */
  put(bytes: Buffer, length: number): void;
  /** Whether the destination ends in the middle of a line. */
  torn: boolean;
}

/** Gathers lines and writes them synchronously, so that nothing is in flight when the process ends. */
export class Writer implements Output {
  readonly #sink: Sink;
  readonly #owner: Owner;
  /** How many characters may wait. With 0, each line is written through. */
  capacity: number;
  #batch = '';
  /** Where each record of the batch ends, to count what a failed write lost. */
  #ends: number[] = [];
  #lost = 0;
  #reason = '';

  constructor(sink: Sink, owner: Owner, capacity: number) {
    this.#sink = sink;
    this.#owner = owner;
    this.capacity = capacity;
    watchExit();
  }

  write(line: string, level: number): void {
    const text = `${line}\n`;
    if (this.#batch.length + text.length > this.capacity && this.#batch) this.flush();
    if (this.#ends.length === 0) {
      unwritten.add(this);
      if (this.capacity > 0) flushSoon();
    }
    this.#batch += text;
    this.#ends.push(this.#batch.length);
    if (level <= ERROR) flushAll();
    else if (this.#batch.length >= this.capacity || exiting) this.flush();
  }

  flush(): void {
    if (!this.#batch && !this.#lost) return;
    const sink = this.#sink;
    const head = (sink.torn ? '\n' : '') + (this.#lost ? this.#notice() : '');
    const text = head + this.#batch;
    const fits = text.length * 3 <= scratch.length;
    const bytes = fits ? scratch : Buffer.from(text);
    try {
      sink.put(bytes, fits ? scratch.write(text) : bytes.length);
    } catch (thrown) {
      const { error, written } = thrown instanceof WriteFailure ? thrown : new WriteFailure(thrown, 0);
      // Out of call stack, as when a runaway recursion is logged. The batch waits for a call that has room.
      if (error instanceof RangeError && written === 0) throw error;
      if (written > 0) sink.torn = bytes[written - 1] !== 10;
      // A record that lacks only its line feed is whole: the next write starts with one.
      this.#lose(error, written > 0 ? bytes.toString('utf8', 0, written).length + 1 - head.length : -1);
      return;
    }
    this.#batch = '';
    this.#ends.length = 0;
    this.#lost = 0;
    sink.torn = false;
    unwritten.delete(this);
  }

  /**
   * Counts the records past the first `done` characters of the batch; below 0, the notice was not written
   * either. The writer stays among the unwritten, so that the loss is noted at the latest on exit.
   */
  #lose(error: unknown, done: number): void {
    const earlier = this.#lost;
    this.#lost = (done < 0 ? earlier : 0) + this.#ends.filter((end) => end > done).length;
    this.#batch = '';
    this.#ends.length = 0;
    this.#reason = reasonOf(error);
    if (!earlier) this.#owner.report(error);
  }

  #notice(): string {
    const record = lossRecord(this.#lost, this.#reason);
    try {
      return `${this.#owner.format(record)}\n`;
    } catch {
      return `${record.message}\n`;
    }
  }
}
