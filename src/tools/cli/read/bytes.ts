import { createGunzip } from 'node:zlib';
import { reasonOf } from '../../../support/kinds.js';

export type Chunks = AsyncIterable<Buffer>;

/** The first bytes of a stream, and the stream with those bytes still in it. */
export async function peek(chunks: Chunks): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  // Four bytes tell every format apart. A short first line of a live pipe must not wait for them.
  while (head.length < 4 && !head.includes('\n', 1)) {
    const { done, value } = await iterator.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  async function* all() {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, all()];
}

export const startsWith = (head: Buffer, hex: string): boolean => head.toString('hex', 0, 4).startsWith(hex);

// Gzip expands up to a thousandfold, so this bounds what one step holds in memory.
const GZIP_STEP = 8192;

/** Feeds zlib by hand: a stream that fails drops what it has buffered, and those lines are still good. */
async function* gunzip(chunks: Chunks): Chunks {
  const zlib = createGunzip({ chunkSize: 65_536 });
  const output: Buffer[] = [];
  let failure: unknown;
  let wake = () => {};
  zlib.on('data', (chunk) => output.push(chunk));
  zlib.on('error', (error) => {
    failure = error;
  });
  zlib.on('close', () => wake());

  async function* step(bytes?: Buffer): Chunks {
    const before = zlib.bytesWritten;
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (zlib.closed) resolve();
      else if (bytes) zlib.write(bytes, () => resolve());
      else zlib.end();
    });
    yield* output.splice(0);
    if (failure) throw new Error(`the gzip data is damaged or cut off (${reasonOf(failure)})`);
    // zlib takes a zero after the data for padding, and ignores all that follows it.
    if (bytes?.subarray(zlib.bytesWritten - before).some(Boolean))
      throw new Error('other data follows the gzip data');
  }

  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += GZIP_STEP) yield* step(chunk.subarray(at, at + GZIP_STEP));
  }
  yield* step();
}

const ARCHIVES = { zip: '504b0304', zstd: '28b52ffd', xz: 'fd377a58', bzip2: '425a6839' };

/** The bytes as they were before compression, which is told by content and not by a file's name. */
export async function* uncompressed(chunks: Chunks): Chunks {
  const [head, all] = await peek(chunks);
  for (const [name, mark] of Object.entries(ARCHIVES)) {
    if (startsWith(head, mark)) throw new Error(`it is compressed with ${name}; unpack it, or use gzip`);
  }
  yield* startsWith(head, '1f8b') ? gunzip(all) : all;
}
