import fs from 'node:fs';
import { lossError, lossRecord } from '../../record/loss.js';
import { reasonOf } from '../../support/kinds.js';
import type { JsonLine } from '../encoder/line.js';
import type { Style } from '../encoder/style.js';
import type { Output, Owner } from './output.js';
import { unsettled, watchEnd } from './unsettled.js';
import { block } from './writer.js';

/** `process.stdout` or `process.stderr`, where that is a pipe, a socket or a terminal. */
export interface Pipe {
  fd: number;
  _handle?: { setBlocking?(on: boolean): void };
}

// Taken now, so that fake timers in a user's tests do not hold the output back.
const later = setTimeout;
const RETRY = 5;
/** For how many tries in a row a flush, or the end of the process, waits for a reader that takes nothing. */
const PATIENCE = 100;

/** Writes what a pipe takes at once, holds up to `maxBuffer` bytes more, and counts the rest. */
export class DroppingOutput implements Output {
  readonly #pipe: Pipe;
  readonly #owner: Owner;
  readonly #maxBuffer: number;
  readonly #exit = watchEnd();
  /** Each line with the records that it stands for: one, or those that it tells of. */
  readonly #lines: { bytes: Buffer; records: number }[] = [];
  #held = 0;
  #written = 0;
  #lost = 0;
  #reason = 'the reader was not reading';
  #isRetrying = false;

  constructor(pipe: Pipe, owner: Owner, maxBuffer: number) {
    this.#pipe = pipe;
    this.#owner = owner;
    this.#maxBuffer = maxBuffer;
  }

  write(line: string): void {
    // In a burst no timer fires, so each record gives the pipe another try.
    if (this.#lines.length > 0) this.#pump();
    if (this.#held < this.#maxBuffer) {
      const isFirst = this.#held === 0;
      this.#noteLoss();
      this.#hold(line, 1);
      if (isFirst) this.#pump();
    } else if (this.#lost++ === 0)
      this.#owner.report(new Error(`records are being dropped: ${this.#reason}`));
    if (this.#exit.begun) this.#giveUp();
  }

  writeLine(line: JsonLine, style: Style): void {
    this.write(style.textOf(line));
  }

  async flush(): Promise<void> {
    for (const _ of this.#pumpAll()) await new Promise((resolve) => later(resolve, RETRY));
  }

  leave(): void {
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
    if (this.#lost) this.#hold(this.#owner.format(lossRecord(this.#lost, this.#reason)), this.#lost);
    this.#lost = 0;
  }

  #dropHeld(): void {
    for (const { records } of this.#lines.splice(0)) this.#lost += records;
    this.#held = 0;
  }

  #giveUp(): void {
    this.#dropHeld();
    const lost = this.#lost;
    this.#lost = 0;
    if (lost) this.#owner.report(lossError(lost, this.#reason));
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
      unsettled.delete(this);
      this.#noteLoss();
      if (this.#held > 0) this.#pump();
    } catch (error) {
      unsettled.add(this);
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') this.#retry();
      else this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    const isNews = this.#reason !== reasonOf(error);
    this.#reason = reasonOf(error);
    this.#dropHeld();
    if (isNews) this.#owner.report(error);
  }

  #retry(): void {
    if (this.#isRetrying) return;
    this.#isRetrying = true;
    later(() => {
      this.#isRetrying = false;
      this.#pump();
    }, RETRY).unref();
  }
}
