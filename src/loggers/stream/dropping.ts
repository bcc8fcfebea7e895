import { type Holder, watchEnd } from '../../support/exit.js';
import { reasonOf } from '../../support/kinds.js';
import { later, pause } from '../../support/timers.js';
import type { JsonLine } from '../encoder/line.js';
import type { Style } from '../encoder/style.js';
import { fs } from '../fs.js';
import { block } from './descriptor.js';
import { Losses } from './losses.js';
import type { Output, Owner } from './output.js';

/** `process.stdout` or `process.stderr`, where that is a pipe, a socket or a terminal. */
export interface Pipe {
  fd: number;
  _handle?: { setBlocking?(on: boolean): void };
}

/** The milliseconds between tries of a full pipe. */
const RETRY = 5;
/** For how many tries in a row a flush, or the end of the process, waits for a reader that takes nothing. */
const PATIENCE = 100;

/** Writes what a pipe takes at once, holds up to `maxBuffer` bytes more, and counts the rest. */
export class DroppingOutput implements Output {
  readonly #pipe: Pipe;
  readonly #owner: Owner;
  readonly #maxBuffer: number;
  readonly #losses: Losses;
  readonly #ending = watchEnd();
  readonly #holder: Holder = { write: () => this.#leave() };
  /** Each line with the records that it stands for: one, or those that it tells of. */
  readonly #lines: { bytes: Buffer; records: number }[] = [];
  #held = 0;
  #written = 0;
  #isRetrying = false;

  constructor(pipe: Pipe, owner: Owner, maxBuffer: number) {
    this.#pipe = pipe;
    this.#owner = owner;
    this.#maxBuffer = maxBuffer;
    this.#losses = new Losses(owner, 'the reader was not reading');
  }

  write(line: string): void {
    // In a burst no timer fires, so each record gives the pipe another try.
    if (this.#lines.length > 0) this.#pump();
    if (this.#held < this.#maxBuffer) {
      const isFirst = this.#held === 0;
      this.#noteLoss();
      this.#hold(line, 1);
      if (isFirst) this.#pump();
    } else this.#losses.drop();
    if (this.#ending.steps.includes('write')) this.#giveUp();
  }

  writeLine(line: JsonLine, style: Style): void {
    this.write(style.textOf(line));
  }

  async flush(): Promise<void> {
    for (const _ of this.#pumpAll()) await pause(RETRY, { holds: true });
  }

  #leave(): void {
    for (const _ of this.#pumpAll()) block(RETRY);
    this.#giveUp();
  }

  /** Yields for each pause, until what is held now has been written or the reader has stopped. */
  *#pumpAll(): Generator<void> {
    this.#noteLoss();
    const goal = this.#written + this.#held;
    for (let idle = 0; idle < PATIENCE; idle++) {
      const before = this.#written;
      this.#pump();
      if (this.#written >= goal || this.#held === 0) return;
      if (this.#written > before) idle = 0;
      yield;
    }
  }

  #hold(line: string, records: number): void {
    const bytes = Buffer.from(`${line}\n`);
    this.#lines.push({ bytes, records });
    this.#held += bytes.length;
  }

  #noteLoss(): void {
    this.#losses.note((line, records) => this.#hold(line, records));
  }

  #dropHeld(): void {
    for (const { records } of this.#lines.splice(0)) this.#losses.count += records;
    this.#held = 0;
  }

  #giveUp(): void {
    this.#dropHeld();
    this.#losses.report();
  }

  #pump(): void {
    const lines = this.#lines;
    try {
      // Each time, since another logger or a child process that shares the pipe may have made it blocking.
      this.#pipe._handle?.setBlocking?.(false);
      for (let line = lines[0]; line; line = lines[0]) {
        const written = fs.writeSync(this.#pipe.fd, line.bytes);
        this.#held -= written;
        this.#written += written;
        if (written < line.bytes.length) line.bytes = line.bytes.subarray(written);
        else lines.shift();
      }
      this.#ending.holders.delete(this.#holder);
      this.#noteLoss();
      if (this.#held > 0) this.#pump();
    } catch (error) {
      this.#ending.holders.add(this.#holder);
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') this.#retry();
      else this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    const isNews = this.#losses.reason !== reasonOf(error);
    this.#losses.reason = reasonOf(error);
    this.#dropHeld();
    if (isNews) this.#owner.report(error);
  }

  #retry(): void {
    if (this.#isRetrying) return;
    this.#isRetrying = true;
    later(RETRY, () => {
      this.#isRetrying = false;
      this.#pump();
    });
  }
}
