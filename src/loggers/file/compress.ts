import { fs } from '../fs.js';
import { claim } from './lock.js';

const CLAIM_EXPIRY = 60_000;

/** Replaces a file by its gzip, on the thread pool. Whenever it is stopped, one whole copy remains. */
export async function compress(path: string): Promise<void> {
  const [{ createGzip, gzipSync }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream/promises'),
  ]);
  const part = `${path}.gz.part`;
  const fd = fs.openSync(path, 'r');
  try {
    const { size, mode } = fs.fstatSync(fd);
    // An empty one is a name that a rotation has only just taken.
    if (size === 0 || !claim(part, CLAIM_EXPIRY, mode)) return;
    try {
      if (fs.fstatSync(fd).nlink === 0) return;
      const source = fs.createReadStream(path, { end: size - 1 });
      await pipeline(source, createGzip(), fs.createWriteStream(part, { flags: 'r+', flush: true }));
      fs.renameSync(part, `${path}.gz`);
      fs.rmSync(path, { force: true });
      // A process that was stalled through the rotation may have appended since. Gzip files can be joined.
      const late = Buffer.alloc(Math.max(0, fs.fstatSync(fd).size - size));
      if (late.length > 0)
        fs.appendFileSync(
          `${path}.gz`,
          gzipSync(late.subarray(0, fs.readSync(fd, late, 0, late.length, size))),
        );
    } finally {
      fs.rmSync(part, { force: true });
    }
  } finally {
    fs.closeSync(fd);
  }
}
