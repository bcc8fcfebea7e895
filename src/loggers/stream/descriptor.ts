import { fs } from '../fs.js';

export const LINE_FEED = '\n'.charCodeAt(0);

// The most that a pipe takes in one piece, whoever else writes to it.
const ATOMIC = 4096;

/** How far a write came before it failed. */
export class WriteFailure {
  constructor(
    readonly error: unknown,
    readonly written: number,
  ) {}
}

/** Stops the thread, for where no timer can be waited for. */
export function block(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, milliseconds);
}

/** Where a write from `start` should end, so that it holds whole lines and, unless one is too long, is atomic. */
function pieceEnd(bytes: Buffer, start: number, length: number): number {
  if (length - start <= ATOMIC) return length;
  const end = bytes.lastIndexOf(LINE_FEED, start + ATOMIC - 1) + 1;
  return end > start ? end : Math.min(bytes.indexOf(LINE_FEED, start) + 1 || length, length);
}

/** Writes every byte, waiting for a slow reader as long as it takes. */
export function writeAll(fd: number, bytes: Buffer, length: number, isPipe = false): void {
  let written = 0;
  while (written < length) {
    try {
      const end = isPipe ? pieceEnd(bytes, written, length) : length;
      written += fs.writeSync(fd, bytes, written, end - written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw new WriteFailure(error, written);
      block(1);
    }
  }
}
