import { scheduler } from 'node:timers/promises';
import { ERROR } from '../../record/levels.js';
import { type Holder, watchEnd } from '../../support/exit.js';
import { reasonOf } from '../../support/kinds.js';
import { isNodes } from '../../support/timers.js';
import { Bytes } from '../encoder/bytes.js';
import type { JsonLine } from '../encoder/line.js';
import type { Style } from '../encoder/style.js';
import { LINE_FEED, WriteFailure } from './descriptor.js';
import { Losses } from './losses.js';
import type { Output, Owner } from './output.js';

/** The bytes in a batch. In the benchmark, a system call costs as much as making several records. */
export const BATCH = 65_536;

// The most bytes that a character takes: in UTF-8, and as an escape in JSON.
const UTF8_CHARACTER = 3;
const ESCAPED_CHARACTER = 6;
/** More than the keys and the timestamp of a line's header take. */
const HEADER_ROOM = 200;

// Taken now, so that fake timers in a user's tests do not hold the output back. Where they are fake already, the
// scheduler is still real. It is not the first choice, since its promise adds 5% to a batch of one record.
const defer = isNodes(setImmediate) ? setImmediate : (task: () => void) => void scheduler.yield().then(task);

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
  readonly #losses: Losses;
  readonly #ending = watchEnd();
  readonly #holder: Holder = { writeBatch: () => this.flush(), write: () => this.#leave() };
  #count = 0;
  #isScheduled = false;

  constructor(sink: Sink, owner: Owner, capacity: number) {
    this.#sink = sink;
    this.#owner = owner;
    this.#losses = new Losses(owner);
    this.capacity = capacity;
  }

  write(text: string, level: number): void {
    const batch = this.#batch;
    const size = text.length * UTF8_CHARACTER + '\n'.length;
    this.#makeRoom(size);
    batch.reserve(size);
    batch.length = batch.ascii('\n', batch.raw(text, batch.length));
    this.#added(level);
  }

  writeLine(line: JsonLine, style: Style): void {
    const texts = (line.from.length + line.message.length) * ESCAPED_CHARACTER;
    // A dialect may write a field twice.
    this.#makeRoom(HEADER_ROOM + texts + line.bytes.length * 2);
    style.append(line, this.#batch);
    this.#added(line.level);
  }

  #makeRoom(size: number): void {
    if (this.#count > 0 && this.#batch.length + size > this.capacity) this.flush();
    if (this.#count === 0 && this.capacity > 0 && !this.#ending.isLastTurn) this.#startBatch();
  }

  #startBatch(): void {
    this.#ending.holders.add(this.#holder);
    if (this.#isScheduled) return;
    defer(() => {
      this.#isScheduled = false;
      this.flush();
    });
    this.#isScheduled = true;
  }

  #added(level: number): void {
    const { length } = this.#batch;
    const ending = this.#ending;
    this.#ends[this.#count++] = length;
    if (ending.hasBegun) this.#leave();
    else if (length >= this.capacity || ending.isLastTurn) this.flush();
    if (level <= ERROR) for (const holder of [...ending.holders]) holder.writeBatch?.();
  }

  flush(): void {
    const losses = this.#losses;
    if (this.#count === 0 && losses.count === 0) return;
    const sink = this.#sink;
    const { holders } = this.#ending;
    const head = (sink.torn ? '\n' : '') + (losses.count > 0 ? `${losses.notice()}\n` : '');
    const { buffer, length } = this.#batch;
    const bytes = head ? Buffer.concat([Buffer.from(head), buffer.subarray(0, length)]) : buffer;
    try {
      sink.put(bytes, head ? bytes.length : length);
    } catch (thrown) {
      // So that what is left, or word of the loss, is written at the latest on exit.
      holders.add(this.#holder);
      const { error, written } = thrown instanceof WriteFailure ? thrown : new WriteFailure(thrown, 0);
      // Out of call stack, as when a runaway recursion is logged. The batch waits for a call that has room.
      if (error instanceof RangeError && written === 0) throw error;
      if (written > 0) sink.torn = bytes[written - 1] !== LINE_FEED;
      // A record that lacks only its line feed is whole: the next write starts with one.
      this.#lose(error, written > 0 ? written + 1 - Buffer.byteLength(head) : -1);
      return;
    }
    this.#empty();
    losses.count = 0;
    sink.torn = false;
    if (holders.size > 0) holders.delete(this.#holder);
  }

  #leave(): void {
    this.flush();
    // A reader that has closed the pipe, as `head` does, wants no more.
    if (!this.#losses.reason.includes('EPIPE')) this.#losses.report();
  }

  #empty(): void {
    this.#batch.clear();
    this.#count = 0;
  }

  /** Counts the records past the first `done` bytes of the batch. Below 0, the notice failed too. */
  #lose(error: unknown, done: number): void {
    const losses = this.#losses;
    const earlier = losses.count;
    if (done >= 0) losses.count = 0;
    losses.count += this.#ends.slice(0, this.#count).filter((end) => end > done).length;
    losses.reason = reasonOf(error);
    this.#empty();
    if (earlier === 0) this.#owner.report(error);
  }
}
