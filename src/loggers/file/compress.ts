import {
  appendFileSync,
  closeSync,
  createReadStream,
  createWriteStream,
  fstatSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { claim } from './lock.js';

const CLAIM_EXPIRY = 60_000;

/** Replaces a file by its gzip, on the thread pool. Whenever it is stopped, one whole copy remains. */
export async function compress(path: string): Promise<void> {
  const [{ createGzip, gzipSync }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream/promises'),
  ]);
  const part = `${path}.gz.part`;
  const fd = openSync(path, 'r');
  try {
    const { size, mode } = fstatSync(fd);
    // An empty one is a name that a rotation has only just taken.
    if (size === 0 || !claim(part, CLAIM_EXPIRY, mode)) return;
    try {
      if (fstatSync(fd).nlink === 0) return;
      const source = createReadStream(path, { end: size - 1 });
      await pipeline(source, createGzip(), createWriteStream(part, { flags: 'r+', flush: true }));
      renameSync(part, `${path}.gz`);
      rmSync(path, { force: true });
      // A process that was stalled through the rotation may have appended since. Gzip files can be joined.
      const late = Buffer.alloc(Math.max(0, fstatSync(fd).size - size));
      if (late.length > 0)
        appendFileSync(`${path}.gz`, gzipSync(late.subarray(0, readSync(fd, late, 0, late.length, size))));
    } finally {
      rmSync(part, { force: true });
    }
  } finally {
    closeSync(fd);
  }
}
