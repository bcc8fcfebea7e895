// The reader makes entries of a file: its JSON values, and its faults. The stages, in order:
//
// 1. bytes.ts unpacks gzip, decode.ts makes text of the bytes, and lines.ts cuts the text into lines.
// 2. unwrap.ts takes off what a tool put around a line (prefixes.ts, journal.ts, csv.ts).
// 3. pieces.ts joins the lines that the tool had split.
// 4. values.ts parses lines, indented objects (block.ts) and arrays. Where that fails, faults.ts names the
//    damage and recovers the whole records beside it.
// 5. envelopes.ts opens a value that is a tool's JSON around other lines, and those go through 2 to 5 again.
//
// A command then makes records of the entries with ../upgrade.

import { createReadStream, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import type { Printer } from '../output.js';
import { systemReason } from '../usage.js';
import { type Chunks, uncompressed } from './bytes.js';
import { decoded } from './decode.js';
import type { Entry } from './entry.js';
import { expand } from './folders.js';
import { Lines, withLineFeeds } from './lines.js';
import { Unwrapper } from './unwrap.js';

/**
 * JSON.parse interns short strings, so distinct ids pile up in V8's old space, which may quadruple between
 * two collections. Ten million lines took 170 MB with the default settings, and take 100 MB with both of these.
 * The second saves 25 MB, and slows a command that makes much text by half.
 */
function keepHeapSmall(makesMuchText: boolean): void {
  setFlagsFromString('--heap-growing-percent=30');
  if (!makesMuchText) setFlagsFromString('--semi-space-growth-factor=1');
}

export const STDIN = '-';

export const nameOf = (file: string): string => (file === STDIN ? '<stdin>' : file);

/** Why a file could not be read to its end, and how far it was. */
export interface Failure {
  reason: string;
  line: number | undefined;
}

/** The files that a command reads. */
export class Input {
  readonly files: string[];
  /** The wrappers that were taken off so far. */
  readonly #unwrapped = new Set<string>();
  readonly #maxSize: number;
  readonly #output: Printer;

  constructor(paths: string[], maxSize: number, output: Printer, { makesMuchText = false } = {}) {
    this.files = paths.flatMap((path) => expand(path, (text) => output.warn(text)));
    this.#maxSize = maxSize;
    this.#output = output;
    keepHeapSmall(makesMuchText);
  }

  /** Hands each entry of a file to `take`. */
  async read(file: string, take: (entry: Entry) => void): Promise<Failure | undefined> {
    let failure: Failure | undefined;
    for await (failure of this.steps(file, take));
    return failure;
  }

  /** The same, a chunk for each step, at the pace at which the output is taken. The last step gives any failure. */
  async *steps(file: string, take: (entry: Entry) => void): AsyncGenerator<Failure | undefined> {
    const output = this.#output;
    const lines = new Lines(this.#maxSize, new Unwrapper(this.#maxSize, this.#unwrapped, take));
    const stream: Readable = file === STDIN ? process.stdin : createReadStream(file);
    let size = 0;
    let bytes = 0;
    let started = false;
    let failure: Failure | undefined;

    async function* counted(): Chunks {
      for await (const chunk of stream) {
        if (bytes === 0 && file !== STDIN) size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
        bytes += chunk.length;
        yield chunk;
      }
    }

    // Only reading is guarded: what `take` or the output throws is no fault of the file.
    async function* texts(): AsyncIterable<string> {
      try {
        yield* withLineFeeds(decoded(uncompressed(counted())));
      } catch (error) {
        const isFolder = (error as NodeJS.ErrnoException).code === 'EISDIR';
        const reason = isFolder ? 'no file is named like a log in this directory' : systemReason(error);
        failure = { reason, line: started ? lines.line : undefined };
      }
    }

    try {
      for await (const text of texts()) {
        started ||= text !== '';
        lines.push(text);
        yield undefined;
        await output.flush();
        output.progress.show(nameOf(file), lines.line - 1, bytes, size);
      }
      lines.end();
      await output.flush();
    } finally {
      stream.destroy();
      output.progress.clear();
    }
    yield failure;
  }

  /** For the summary of a report. */
  get wrappers(): { unwrapped?: string[] } {
    return this.#unwrapped.size > 0 ? { unwrapped: [...this.#unwrapped] } : {};
  }

  /** For a command whose stdout is not a report. */
  tellUnwrapped(): void {
    if (this.#unwrapped.size > 0) this.#output.warn(`Unwrapped: ${[...this.#unwrapped].join(', ')}.`);
  }
}
