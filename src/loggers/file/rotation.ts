import type { Stats } from 'node:fs';
import { BOOLEAN, checkOptions, integer, refuse } from '../../support/options.js';
import type { Report } from '../../support/report.js';
import { fs } from '../fs.js';
import { Archives } from './archives.js';
import { claim } from './lock.js';

export interface RotateOptions {
  /** Starts a new file before this size is passed: bytes, or text such as `'10MB'` or `'1GiB'`. Default: no limit. */
  size?: number | string;
  /** Starts a new file with the first write of each day: in UTC, or with `'local'` in the process's time zone. Default false. */
  daily?: boolean | 'local';
  /** How many rotated files to keep. Default: all. */
  keep?: number;
  /** Compresses rotated files in the background, half a second after the rotation. `close()` waits for that. Default false. */
  gzip?: boolean;
}

const MINUTE = 60_000;
const DAY = 86_400_000;
/** For how many milliseconds a lock that a crash has left delays rotation. */
const LOCK_EXPIRY = 10_000;
const RETRY_AFTER = 1000;

function toBytes(size: unknown): number {
  const [, number, unit = '', binary] = /^(\d+(?:\.\d+)?) *([kmg]?)(i?)b?$/i.exec(`${size}`) ?? [];
  return Math.floor(
    Number(number) * (binary ? 1024 : 1000) ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0),
  );
}

export const isSameFile = (a: Stats, b: Stats | undefined): b is Stats => a.ino === b?.ino && a.dev === b.dev;

/** Decides when a log file is full, and moves it among its archives. */
export class Rotation {
  readonly size: number;
  readonly #path: string;
  readonly #mode: number;
  readonly #daily: boolean | 'local';
  readonly #archives: Archives;
  readonly #report: Report;
  /** The day of what the open file holds. */
  #day = 0;
  #failedAt: number | undefined;

  constructor(path: string, mode: number, options: RotateOptions, report: Report) {
    checkOptions('rotate', options, {
      size: {
        test: (value) => toBytes(value) >= 1,
        accepts: 'a number of bytes, or a size such as "500kB", "10MB" or "1GiB"',
      },
      daily: { test: (value) => BOOLEAN.test(value) || value === 'local', accepts: 'true, false or "local"' },
      keep: integer(0),
      gzip: BOOLEAN,
    });
    if (!options.size && !options.daily)
      refuse('option "rotate"', 'given a size, daily: true, or both', options);
    this.size = options.size ? toBytes(options.size) : Infinity;
    this.#path = path;
    this.#mode = mode;
    this.#daily = options.daily ?? false;
    // Rotation runs in the middle of a write, where an `onError` that logs must not.
    this.#report = (error) => queueMicrotask(() => report(error));
    this.#archives = new Archives(path, options.keep ?? Infinity, options.gzip ?? false, this.#report);
  }

  opened(file: Stats): void {
    this.#day = this.#dayOf(file.size > 0 ? file.mtimeMs : Date.now());
  }

  #dayOf(time: number): number {
    const offset = this.#daily === 'local' ? new Date(time).getTimezoneOffset() * MINUTE : 0;
    return Math.floor((time - offset) / DAY);
  }

  isDue(file: Stats, incoming: number): boolean {
    if (file.size === 0) this.opened(file);
    if (file.size === 0 || !file.isFile()) return false;
    return file.size + incoming > this.size || (this.#daily && this.#dayOf(Date.now()) > this.#day);
  }

  /** Whether the path now wants opening again. Where it cannot rotate, the file grows and nothing is lost. */
  rotate(file: Stats): boolean {
    if (this.#failedAt !== undefined && performance.now() - this.#failedAt < RETRY_AFTER) return false;
    const lock = `${this.#path}.lock`;
    try {
      if (!claim(lock, LOCK_EXPIRY)) return false;
      try {
        if (isSameFile(file, fs.statSync(this.#path, { throwIfNoEntry: false }))) this.#archive();
      } finally {
        fs.rmSync(lock, { force: true });
      }
    } catch (error) {
      if (this.#failedAt === undefined) this.#report(error);
      this.#failedAt = performance.now();
      return false;
    }
    this.#failedAt = undefined;
    this.tidy();
    return true;
  }

  #archive(): void {
    const archive = this.#archives.nextPath(new Date(this.#day * DAY));
    // Taking the name first means that no archive is overwritten, even by a process whose lock has expired.
    fs.closeSync(fs.openSync(archive, 'wx', this.#mode));
    try {
      fs.renameSync(this.#path, archive);
    } catch (error) {
      fs.rmSync(archive);
      throw error;
    }
  }

  tidy(): void {
    this.#archives.tidy();
  }

  finish(): Promise<void> {
    return this.#archives.finish();
  }
}
