import fs from 'node:fs';
import { ERROR } from '../../record/levels.js';
import { lossError, lossRecord } from '../../record/loss.js';
import { reasonOf } from '../../support/kinds.js';
import { Bytes } from '../encoder/bytes.js';
import type { JsonLine } from '../encoder/line.js';
import type { Style } from '../encoder/style.js';
import type { Output, Owner } from './output.js';
import { unsettled, watchEnd } from './unsettled.js';

/** The bytes in a batch. In the benchmark, a system call costs as much as making several records. */
export const BATCH = 65_536;

// Taken now, so that fake timers in a user's tests do not hold the output back.
const defer = setImmediate;
let scheduled = false;

function flushAll(): void {
  for (const writer of [...unsettled]) if (writer instanceof Writer) writer.flush();
}

function flushSoon(): void {
  if (scheduled) return;
  defer(() => {
    scheduled = false;
    flushAll();
  });
  scheduled = true;
}

/** How far a write came before it failed. */
class WriteFailure {
  constructor(
    readonly error: unknown,
    readonly written: number,
  ) {}
}

export function block(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

// The most that a pipe takes in one piece, whoever else writes to it.
const ATOMIC = 4096;

/** Where a write from `start` should end, so that it holds whole lines and, unless one is too long, is atomic. */
function pieceEnd(bytes: Buffer, start: number, length: number): number {
  if (length - start <= ATOMIC) return length;
  const end = bytes.lastIndexOf(10, start + ATOMIC - 1) + 1;
  return end > start ? end : Math.min(bytes.indexOf(10, start) + 1 || length, length);
}

/** Writes every byte, waiting for a slow reader as long as it takes. */
export function writeAll(fd: number, bytes: Buffer, length: number, isPipe = false): void {
  let written = 0;
  while (written < length) {
    try {
      written += fs.writeSync(
        fd,
        bytes,
        written,
        (isPipe ? pieceEnd(bytes, written, length) : length) - written,
      );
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
  /** How many bytes may wait. With 0, each line is written through. */
  capacity: number;
  readonly #batch = new Bytes();
  /** Where each of the `#count` lines of the batch ends, to count what a failed write lost. */
  readonly #ends: number[] = [];
  readonly #exit = watchEnd();
  #count = 0;
  #lost = 0;
  #reason = '';

  constructor(sink: Sink, owner: Owner, capacity: number) {
    this.#sink = sink;
    this.#owner = owner;
    this.capacity = capacity;
  }

  write(text: string, level: number): void {
    const batch = this.#batch;
    // A character takes up to three bytes.
    const size = text.length * 3 + 1;
    this.#makeRoom(size);
    batch.reserve(size);
    batch.length = batch.ascii('\n', batch.raw(text, batch.length));
    this.#added(level);
  }

  writeLine(line: JsonLine, style: Style): void {
    this.#makeRoom(200 + (line.from.length + line.message.length) * 6 + line.bytes.length * 2);
    style.append(line, this.#batch);
    this.#added(line.level);
  }

  #makeRoom(size: number): void {
    if (this.#count > 0 && this.#batch.length + size > this.capacity) this.flush();
    if (this.#count === 0 && this.capacity > 0) {
      unsettled.add(this);
      flushSoon();
    }
  }

  #added(level: number): void {
    const { length } = this.#batch;
    this.#ends[this.#count++] = length;
    if (length >= this.capacity || this.#exit.begun) this.flush();
    if (level <= ERROR) flushAll();
  }

  flush(): void {
    if (this.#count === 0 && !this.#lost) return;
    const sink = this.#sink;
    const head = (sink.torn ? '\n' : '') + (this.#lost ? this.#notice() : '');
    const { buffer, length } = this.#batch;
    const bytes = head ? Buffer.concat([Buffer.from(head), buffer.subarray(0, length)]) : buffer;
    try {
      sink.put(bytes, head ? bytes.length : length);
    } catch (thrown) {
      // So that what is left, or word of the loss, is written at the latest on exit.
      unsettled.add(this);
      const { error, written } = thrown instanceof WriteFailure ? thrown : new WriteFailure(thrown, 0);
      // Out of call stack, as when a runaway recursion is logged. The batch waits for a call that has room.
      if (error instanceof RangeError && written === 0) throw error;
      if (written > 0) sink.torn = bytes[written - 1] !== 10;
      // A record that lacks only its line feed is whole: the next write starts with one.
      this.#lose(error, written > 0 ? written + 1 - Buffer.byteLength(head) : -1);
      return;
    }
    this.#empty();
    this.#lost = 0;
    sink.torn = false;
    if (unsettled.size > 0) unsettled.delete(this);
  }

  leave(): void {
    this.flush();
    // A reader that has closed the pipe, as `head` does, wants no more.
    if (this.#lost && !this.#reason.includes('EPIPE'))
      this.#owner.report(lossError(this.#lost, this.#reason));
  }

  #empty(): void {
    this.#batch.clear();
    this.#count = 0;
  }

  /** Counts the records past the first `done` bytes of the batch. Below 0, the notice failed too. */
  #lose(error: unknown, done: number): void {
    const earlier = this.#lost;
    if (done >= 0) this.#lost = 0;
    this.#lost += this.#ends.slice(0, this.#count).filter((end) => end > done).length;
    this.#empty();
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
