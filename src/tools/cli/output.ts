import { escapeControls } from '../../support/escape.js';
import { Progress } from './progress.js';
import { systemReason } from './usage.js';

/** Thrown once nobody reads stdout any more, as after `| head`. */
export class ReaderGone extends Error {}

type Target = 'stdout' | 'stderr';

const MOST_BYTES_PER_UNIT = 3;

/** Collects lines for both streams in their order, and writes them a chunk of input at a time. */
export class Printer {
  readonly progress: Progress;
  readonly #outlivesReader: boolean;
  /** Each line is encoded at once. On Node 20, joining a chunk's lines into one string first took seven times as long. */
  #bytes = Buffer.alloc(0);
  readonly #parts: { target: Target; start: number; end: number }[] = [];

  constructor({ progress = true, outlivesReader = false } = {}) {
    this.progress = new Progress(progress);
    this.#outlivesReader = outlivesReader;
  }

  write(text: string, target: Target = 'stdout'): void {
    const last = this.#parts.at(-1);
    const start = last?.end ?? 0;
    const room = start + text.length * MOST_BYTES_PER_UNIT;
    if (room > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], room + start);
    const end = start + this.#bytes.write(text, start);
    if (last?.target === target) last.end = end;
    else this.#parts.push({ target, start, end });
  }

  warn(line: string): void {
    this.write(`${escapeControls(line)}\n`, 'stderr');
  }

  /**
   * Resolves when the text is written, so a slow reader holds up the input and fills no queue.
   * Await it before the next `write`, which uses the same bytes.
   */
  async flush(): Promise<void> {
    for (const { target, start, end } of this.#parts.splice(0)) {
      const stream = process[target];
      if (stream.isTTY) this.progress.makeWay();
      const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
        stream.write(this.#bytes.subarray(start, end), done),
      );
      if (!error || target === 'stderr') continue;
      if (error.code !== 'EPIPE' && error.code !== 'ECONNRESET') {
        throw new Error(`cannot write the output: ${systemReason(error)}`);
      }
      if (!this.#outlivesReader) throw new ReaderGone();
    }
  }
}
