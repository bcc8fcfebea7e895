import { escapeControls } from '../../support/escape.js';
import { Progress } from './progress.js';
import { systemReason } from './usage.js';

/** Thrown once nobody reads stdout any more, as after `| head`. */
export class ReaderGone extends Error {}

type Target = 'stdout' | 'stderr';

/** Collects lines for both streams in their order, and writes them a chunk of input at a time. */
export class Output {
  readonly progress: Progress;
  readonly #outlivesReader: boolean;
  #parts: { target: Target; text: string }[] = [];

  constructor({ progress = true, outlivesReader = false } = {}) {
    this.progress = new Progress(progress);
    this.#outlivesReader = outlivesReader;
  }

  write(text: string, target: Target = 'stdout'): void {
    const last = this.#parts[this.#parts.length - 1];
    if (last?.target === target) last.text += text;
    else this.#parts.push({ target, text });
  }

  warn(line: string): void {
    this.write(`${escapeControls(line)}\n`, 'stderr');
  }

  /** Resolves when the text is written, so a slow reader holds up the input and fills no queue. */
  async flush(): Promise<void> {
    for (const { target, text } of this.#parts.splice(0)) {
      const stream = process[target];
      if (stream.isTTY) this.progress.makeWay();
      const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
        stream.write(text, done),
      );
      if (!error || target === 'stderr') continue;
      if (error.code !== 'EPIPE' && error.code !== 'ECONNRESET') {
        throw new Error(`cannot write the output: ${systemReason(error)}`);
      }
      if (!this.#outlivesReader) throw new ReaderGone();
    }
  }
}
