import { fs } from '../fs.js';

/**
 * Creates the file `path`, unless another process has. One that has not changed for `expiry` milliseconds
 * was left by a crash, and is taken over.
 */
export function claim(path: string, expiry: number, mode?: number): boolean {
  const held = fs.statSync(path, { throwIfNoEntry: false });
  if (held) {
    if (Math.abs(Date.now() - held.mtimeMs) < expiry) return false;
    fs.rmSync(path, { force: true });
  }
  try {
    fs.closeSync(fs.openSync(path, 'wx', mode));
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}
