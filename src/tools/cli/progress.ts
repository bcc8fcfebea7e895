import { basename } from 'node:path';
import { escapeControls } from '../../support/escape.js';
import { count } from '../validate/problem.js';

const DELAY = 700;
const INTERVAL = 150;

/** One line on a terminal's stderr that tells how far a long run is. */
export class Progress {
  readonly #enabled: boolean;
  #due = performance.now() + DELAY;
  #visible = false;

  constructor(wanted: boolean) {
    this.#enabled = wanted && process.stderr.isTTY && process.env.TERM !== 'dumb';
  }

  /** `size` is 0 where it is not known. */
  show(name: string, lines: number, bytes: number, size: number): void {
    if (!this.#enabled || performance.now() < this.#due) return;
    this.#due = performance.now() + INTERVAL;
    this.#visible = true;
    const share = size >= bytes ? `${Math.floor((bytes / size) * 100)}%  ` : '';
    const text = `${share}${count(lines, 'line')}  ${(bytes / 1e6).toFixed(1)} MB  ${escapeControls(basename(name))}`;
    // Wrapping is off for this one line, because only the last row of a wrapped line could be erased.
    process.stderr.write(`\r\x1b[?7l${text}\x1b[?7h\x1b[K\r`);
  }

  clear(): void {
    if (this.#visible) process.stderr.write('\x1b[K');
    this.#visible = false;
  }

  /** Makes way for other text, and stays away for as long as that keeps coming. */
  makeWay(): void {
    this.clear();
    this.#due = performance.now() + DELAY;
  }
}
