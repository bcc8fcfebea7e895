import { writeSync } from 'node:fs';
import { ERROR } from '../../record/levels.js';
import { lossRecord } from '../../record/loss.js';
import { type Exit, watchExit } from '../../support/exit.js';
import { reasonOf } from '../../support/kinds.js';
import type { Output, Owner } from './output.js';

/** The bytes in a batch. In the benchmark, a system call costs as much as making several records. */
export const BATCH = 65_536;
// Lines are encoded a few at a time: one by one costs a native call each, and a whole batch of waiting strings
// is work for the garbage collector.
const CHUNK = 2048;

// Taken now, so that fake timers in a user's tests do not hold the output back.
const defer = setImmediate;
const unwritten = new Set<Writer>();
let exit: Exit | undefined;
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
  /** How many bytes may wait. With 0, each line is written through. */
  capacity: number;
  /** The batch: `#size` bytes of `#bytes`, and then `#text`. */
  #bytes = Buffer.allocUnsafeSlow(BATCH);
  #size = 0;
  #text = '';
  /** The characters of each line in the batch, to count what a failed write lost. */
  #lengths: number[] = [];
  #lost = 0;
  #reason = '';

  constructor(sink: Sink, owner: Owner, capacity: number) {
    this.#sink = sink;
    this.#owner = owner;
    this.capacity = capacity;
    // Node emits `exit` after an uncaught exception too.
    exit ??= watchExit(flushAll);
  }

  write(line: string, level: number): void {
    // A character takes up to three bytes.
    const most = this.#size + (this.#text.length + line.length + 1) * 3;
    if (most > this.capacity && this.#lengths.length > 0) this.flush();
    if (this.#lengths.length === 0 && this.capacity > 0) {
      unwritten.add(this);
      flushSoon();
    }
    this.#text = `${this.#text}${line}\n`;
    this.#lengths.push(line.length + 1);
    if (line.length * 3 >= this.capacity || exit?.begun) this.flush();
    else if (this.#text.length >= CHUNK) this.#encode();
    if (level <= ERROR) flushAll();
  }

  #encode(): void {
    const most = this.#size + this.#text.length * 3;
    if (most > this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes], this.#size + Buffer.byteLength(this.#text));
    this.#size += this.#bytes.write(this.#text, this.#size);
    this.#text = '';
  }

  flush(): void {
    if (this.#lengths.length === 0 && !this.#lost) return;
    const sink = this.#sink;
    const head = (sink.torn ? '\n' : '') + (this.#lost ? this.#notice() : '');
    this.#encode();
    const bytes = head
      ? Buffer.concat([Buffer.from(head), this.#bytes.subarray(0, this.#size)])
      : this.#bytes;
    try {
      sink.put(bytes, head ? bytes.length : this.#size);
    } catch (thrown) {
      // So that what is left, or word of the loss, is written at the latest on exit.
      unwritten.add(this);
      const { error, written } = thrown instanceof WriteFailure ? thrown : new WriteFailure(thrown, 0);
      // Out of call stack, as when a runaway recursion is logged. The batch waits for a call that has room.
      if (error instanceof RangeError && written === 0) throw error;
      if (written > 0) sink.torn = bytes[written - 1] !== 10;
      // A record that lacks only its line feed is whole: the next write starts with one.
      this.#lose(error, written > 0 ? bytes.toString('utf8', 0, written).length + 1 - head.length : -1);
      return;
    }
    this.#empty();
    this.#lost = 0;
    sink.torn = false;
    unwritten.delete(this);
  }

  #empty(): void {
    this.#size = 0;
    this.#lengths = [];
    if (this.#bytes.length !== BATCH) this.#bytes = Buffer.allocUnsafeSlow(BATCH);
  }

  /** Counts the records past the first `done` characters of the batch. Below 0, the notice failed too. */
  #lose(error: unknown, done: number): void {
    const earlier = this.#lost;
    if (done >= 0) this.#lost = 0;
    for (const length of this.#lengths) {
      done -= length;
      if (done < 0) this.#lost++;
    }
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
