import type { Stats } from 'node:fs';
import { dirname } from 'node:path';
import { lossError } from '../../record/loss.js';
import { attempt, reasonOf } from '../../support/kinds.js';
import type { Report } from '../../support/report.js';
import { fs } from '../fs.js';
import { block, LINE_FEED, writeAll } from '../stream/descriptor.js';
import type { Sink } from '../stream/writer.js';
import { isSameFile, type Rotation } from './rotation.js';

/** A file that changed within these milliseconds may have a write under way, which gets `WRITE_TIME` to end. */
const RECENT = 1000;
const WRITE_TIME = 100;

/** Whether a file stops in the middle of a line, as after a crash or a full disk. */
function endsTorn(path: string, { size, mtimeMs }: Stats): boolean {
  if (size === 0) return false;
  let fd: number | undefined;
  try {
    fd = fs.openSync(path, 'r');
    const last = Buffer.alloc(1, LINE_FEED);
    fs.readSync(fd, last, 0, 1, size - 1);
    if (last[0] === LINE_FEED) return false;
    // Another process may be in the middle of a write. If so, the file goes on growing.
    if (Date.now() - mtimeMs < RECENT) block(WRITE_TIME);
    return fs.fstatSync(fd).size === size;
  } catch {
    // A log may be writable and not readable.
    return false;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** How often, in milliseconds, a file that is written through is checked for having been deleted. */
const DELETED_CHECK = 20;
/** How long a file that was moved is still written to. logrotate moves it first, and makes the new one after. */
const MOVED_CHECK = 1000;

export interface SinkSettings {
  mode: number;
  rotation: Rotation | undefined;
  /** Whether each `put` is one record, for which a check would cost as much as the write. */
  sync: boolean | undefined;
  report: Report;
}

/** An open log file. It appends each batch in one write, which keeps several processes' lines whole. */
export class FileSink implements Sink {
  torn: boolean;
  readonly #path: string;
  readonly #mode: number;
  readonly #rotation: Rotation | undefined;
  readonly #sync: boolean | undefined;
  readonly #report: Report;
  #checkedFile = Date.now();
  #checkedPath = Date.now();
  /** The writes since the file was last seen to exist. */
  #unchecked = 0;
  #fd: number | undefined;
  #opened: Stats;
  #closed = false;

  constructor(path: string, { mode, rotation, sync, report }: SinkSettings) {
    this.#sync = sync;
    this.#report = report;
    this.#path = path;
    this.#mode = mode;
    this.#rotation = rotation;
    this.#opened = this.#open();
    this.torn = endsTorn(path, this.#opened);
    rotation?.tidy();
  }

  #open(): Stats {
    let fd: number;
    try {
      fs.mkdirSync(dirname(this.#path), { recursive: true });
      fd = fs.openSync(this.#path, 'a', this.#mode);
    } catch (cause) {
      const error = new Error(`cologne: cannot open the log file ${this.#path}: ${reasonOf(cause)}`, {
        cause,
      });
      throw Object.assign(error, { code: (cause as NodeJS.ErrnoException).code });
    }
    this.release();
    this.#fd = fd;
    this.#opened = fs.fstatSync(fd);
    this.#rotation?.opened(this.#opened);
    return this.#opened;
  }

  /** Lets go of the file. The next `put` opens it again. */
  release(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) fs.closeSync(fd);
  }

  reopen(): void {
    if (this.#fd !== undefined) this.torn = endsTorn(this.#path, this.#open());
  }

  put(bytes: Buffer, length: number): void {
    if (this.#fd === undefined) this.#open();
    try {
      if (this.#rotation) this.#putRotating(this.#rotation, bytes, length);
      else {
        this.#followPath();
        writeAll(this.#fd as number, bytes, length, this.#opened.isFIFO());
      }
    } finally {
      // A record that comes after `close` is still written, without holding the file open.
      if (this.#closed) this.release();
    }
  }

  /** Opens the path again if the file has been deleted, or has been moved away or replaced. */
  #followPath(): void {
    const now = Date.now();
    if (this.#sync && Math.abs(now - this.#checkedFile) < DELETED_CHECK) {
      this.#unchecked++;
      return;
    }
    const unchecked = this.#unchecked;
    this.#unchecked = 0;
    if (this.#opened.nlink > 0 && fs.fstatSync(this.#fd as number).nlink === 0) {
      const error = lossError(unchecked, `${this.#path} was deleted while they were written`);
      // An `onError` that logs must not run in the middle of a write.
      if (unchecked > 0) queueMicrotask(() => this.#report(error));
      this.#open();
    } else if (Math.abs(now - this.#checkedPath) >= MOVED_CHECK) {
      this.#checkedPath = now;
      // Where the path cannot be opened, the file that was moved still takes the records.
      attempt(
        () => isSameFile(this.#opened, fs.statSync(this.#path, { throwIfNoEntry: false })) || this.#open(),
      );
    }
    this.#checkedFile = now;
  }

  #putRotating(rotation: Rotation, bytes: Buffer, length: number): void {
    do {
      let current = fs.statSync(this.#path, { throwIfNoEntry: false });
      // Another process may have rotated the file.
      if (!isSameFile(this.#opened, current)) current = this.#open();
      if (rotation.isDue(current, length) && rotation.rotate(current)) this.#open();
      writeAll(this.#fd as number, bytes, length);
      // It may even have compressed or deleted it since the check, and then these bytes went nowhere.
    } while (this.#opened.nlink > 0 && fs.fstatSync(this.#fd as number).nlink === 0);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.release();
    await this.#rotation?.finish();
  }
}
