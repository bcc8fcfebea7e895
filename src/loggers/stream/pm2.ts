import { type Holder, watchEnd } from '../../support/exit.js';
import { attempt } from '../../support/kinds.js';
import { fs } from '../fs.js';
import { block } from './descriptor.js';

// In cluster mode, pm2 replaces `write` of both standard streams with an asynchronous write to its log files, and at
// a crash it exits without waiting for that.

/** The milliseconds that a write which is under way at the exit gets to reach the file. */
const SETTLING = 20;
/** How far from the end of a file the lines that pm2 has not confirmed are looked for. */
const MAX_TAIL = 16 * 1024 * 1024;
/** A bound for where something else has replaced `write` once more, and never calls back. */
const MAX_UNCONFIRMED = 100_000;

export const isUnderPm2 = (): boolean => process.env.exec_mode === 'cluster_mode';

function tailOf(path: string, start: number): string {
  const fd = fs.openSync(path, 'r');
  try {
    const { size } = fs.fstatSync(fd);
    const tail = Buffer.alloc(Math.min(Math.max(size - start, 0), MAX_TAIL));
    return tail.toString('utf8', 0, fs.readSync(fd, tail, 0, tail.length, size - tail.length));
  } finally {
    fs.closeSync(fd);
  }
}

/** Writes through pm2, and at the exit appends to pm2's files the lines that it has not written yet. */
export class Pm2Log {
  readonly #stream: NodeJS.WriteStream;
  readonly #type: 'out' | 'err';
  readonly #ending = watchEnd();
  readonly #holder: Holder = { write: () => this.#rescue() };
  readonly #unconfirmed = new Set<{ text: string }>();
  /** The files, each with its size before the oldest unconfirmed line. */
  #files: { path: string; size: number }[] = [];
  #hasSettled = false;

  constructor(stream: NodeJS.WriteStream, type: 'out' | 'err') {
    this.#stream = stream;
    this.#type = type;
  }

  write(text: string): void {
    const unconfirmed = this.#unconfirmed;
    if (unconfirmed.size >= MAX_UNCONFIRMED) unconfirmed.clear();
    if (unconfirmed.size === 0) this.#files = this.#findFiles();
    const write = { text };
    unconfirmed.add(write);
    this.#ending.holders.add(this.#holder);
    this.#stream.write(text, 'utf8', () => {
      unconfirmed.delete(write);
      if (unconfirmed.size === 0) this.#ending.holders.delete(this.#holder);
    });
    if (this.#ending.hasBegun) this.#rescue();
  }

  #findFiles(): { path: string; size: number }[] {
    const { env } = process;
    if (env.disable_logs === 'true') return [];
    return [env[`pm_${this.#type}_log_path`], env.pm_log_path].flatMap((path = '') => {
      const file = attempt(() => fs.statSync(path));
      return file?.isFile() ? [{ path, size: file.size }] : [];
    });
  }

  #rescue(): void {
    const texts = [...this.#unconfirmed].map(({ text }) => text);
    if (texts.length === 0) return;
    this.#unconfirmed.clear();
    // pm2 starts no further write until that one has called back, which it never will.
    if (!this.#hasSettled) block(SETTLING);
    this.#hasSettled = true;
    for (const { path, size } of this.#files) {
      const tail = attempt(() => tailOf(path, size)) ?? '';
      let searched = 0;
      // pm2 writes in order, so all lines after the first missing one are missing too.
      const missing = texts.findIndex((text) => {
        const sought = process.env.log_type === 'json' ? JSON.stringify(text) : text;
        const found = tail.indexOf(sought, searched);
        searched = found + sought.length;
        return found < 0;
      });
      if (missing >= 0) this.#append(path, texts.slice(missing));
    }
  }

  #append(path: string, texts: string[]): void {
    const { log_type, pm_id, name } = process.env;
    const envelope = { timestamp: new Date(), type: this.#type, process_id: Number(pm_id), app_name: name };
    const wrapped = (message: string) => `${JSON.stringify({ message, ...envelope })}\n`;
    fs.appendFileSync(path, (log_type === 'json' ? texts.map(wrapped) : texts).join(''));
  }
}
