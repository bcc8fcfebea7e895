import { createReadStream, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import type { Output } from '../output.js';
import { systemReason } from '../usage.js';
import { type Chunks, uncompressed } from './bytes.js';
import { decoded, withLineFeeds } from './decode.js';
import type { Entry } from './entry.js';
import { Splitter } from './split.js';

/**
 * JSON.parse interns short strings, so distinct ids pile up in V8's old space, which may quadruple between
 * two collections. Ten million lines took 170 MB with the default settings, and take 100 MB with these.
 */
function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=30');
  setFlagsFromString('--semi-space-growth-factor=1');
}

export const STDIN = '-';

export const nameOf = (file: string): string => (file === STDIN ? '<stdin>' : file);

/** Why a file could not be read to its end, and how far it was. */
export interface Failure {
  reason: string;
  line: number | undefined;
}

/** Hands each entry of a file to `take`, at the pace at which `output` is taken. */
export async function readFile(
  file: string,
  maxSize: number,
  output: Output,
  take: (entry: Entry) => void,
): Promise<Failure | undefined> {
  keepHeapSmall();
  const splitter = new Splitter(maxSize, take);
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
      failure = { reason: systemReason(error), line: started ? splitter.line : undefined };
    }
  }

  try {
    for await (const text of texts()) {
      started ||= text !== '';
      splitter.push(text);
      await output.flush();
      output.progress.show(nameOf(file), splitter.line - 1, bytes, size);
    }
    splitter.end();
    await output.flush();
  } finally {
    stream.destroy();
    output.progress.clear();
  }
  return failure;
}
