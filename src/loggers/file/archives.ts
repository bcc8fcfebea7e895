import { join, parse } from 'node:path';
import { wildcard } from '../../record/names.js';
import { MAX_DELAY } from '../../support/options.js';
import type { Report } from '../../support/report.js';
import { later, pause } from '../../support/timers.js';
import { fs } from '../fs.js';
import { compress } from './compress.js';

// Time for other processes to notice a rotation, so that none still writes to a file that is compressed.
const GRACE = 500;
/** An archive's number is padded to this, so that the names sort. */
const DIGITS = 6;

/** The rotated files of `app.log`: `app.2026-01-31.000001.log`, numbered in order, perhaps with `.gz`. */
export class Archives {
  readonly #folder: string;
  readonly #stem: string;
  readonly #extension: string;
  readonly #pattern: RegExp;
  readonly #keep: number;
  readonly #gzip: boolean;
  readonly #report: Report;
  #work: Promise<void> | undefined;
  #again = false;

  constructor(path: string, keep: number, gzip: boolean, report: Report) {
    const { dir, name, ext } = parse(path);
    const literal = (text: string) => wildcard(text, '\\*');
    this.#folder = dir;
    this.#stem = name;
    this.#extension = ext;
    this.#pattern = new RegExp(
      `^${literal(name)}\\.\\d{4}-\\d\\d-\\d\\d\\.(\\d{${DIGITS},})${literal(ext)}(\\.gz(?:\\.part)?)?$`,
    );
    this.#keep = keep;
    this.#gzip = gzip;
    this.#report = report;
  }

  /** Oldest first. An archive that is being compressed is listed once for each of its files. */
  #list() {
    return fs
      .readdirSync(this.#folder)
      .flatMap((name) => {
        const [, number, suffix] = this.#pattern.exec(name) ?? [];
        return number ? [{ path: join(this.#folder, name), number: Number(number), plain: !suffix }] : [];
      })
      .sort((a, b) => a.number - b.number);
  }

  nextPath(day: Date): string {
    const [date] = day.toISOString().split('T');
    const number = `${(this.#list().at(-1)?.number ?? 0) + 1}`.padStart(DIGITS, '0');
    return join(this.#folder, `${this.#stem}.${date}.${number}${this.#extension}`);
  }

  /** Deletes the oldest archives at once, and starts to compress the others. */
  tidy(): void {
    this.#prune();
    if (!this.#gzip) return;
    this.#again = true;
    this.#work ??= this.#compressAll();
  }

  /** Waits for the compression. Unless this is called, the wait before one keeps no process alive. */
  async finish(): Promise<void> {
    const letGo = later(MAX_DELAY, () => {}, { holds: true });
    await this.#work;
    letGo();
  }

  #prune(): void {
    if (this.#keep === Infinity) return;
    try {
      const files = this.#list();
      const numbers = [...new Set(files.map((file) => file.number))];
      const oldestKept = numbers[Math.max(0, numbers.length - this.#keep)] ?? Infinity;
      for (const file of files) if (file.number < oldestKept) fs.rmSync(file.path, { force: true });
    } catch (error) {
      this.#report(error);
    }
  }

  async #compressAll(): Promise<void> {
    // Leaves the write that caused the rotation, and lets `#work` be set before it is cleared.
    await undefined;
    while (this.#again) {
      this.#again = false;
      try {
        for (const { path } of this.#list().filter((file) => file.plain)) {
          const changed = fs.statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;
          const left = Math.min(GRACE, changed + GRACE - Date.now());
          if (left > 0) await pause(left);
          await compress(path).catch((error) => {
            // Retention, or another process, came first.
            if (error.code !== 'ENOENT') this.#report(error);
          });
        }
      } catch (error) {
        this.#report(error);
      }
      this.#prune();
    }
    this.#work = undefined;
  }
}
