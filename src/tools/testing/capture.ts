import type { LogRecord } from '../../record/types.js';
import { check, FUNCTION, hasMethod } from '../../support/options.js';
import { switchboard } from './switchboard.js';

export interface Capture {
  /** What was logged, at any level, oldest first. */
  readonly records: LogRecord[];
  /** Forgets the records so far. */
  clear(): void;
  /** Stops capturing and puts `process.logging` back as it was. A second call does nothing. */
  restore(): void;
  [Symbol.dispose](): void;
}

function start(): Capture {
  const records: LogRecord[] = [];
  const restore = switchboard().connect((record) => records.push(record));
  return { records, clear: () => void records.splice(0), restore, [Symbol.dispose]: restore };
}

/**
 * Captures what is logged, at any level, until `restore()` or the end of a `using` declaration's block.
 *
 * It covers `cologne(name)`, the facade, and every log that `process.logging` gave out during a capture or while
 * Cologne was installed. It misses a log that was taken earlier from another provider, or from none: import
 * `cologne/register` ahead of such a library. Between captures, a log from a capture writes to the installed provider.
 */
export function capture(): Capture;
/** Captures until the promise of `callback` settles. */
export function capture(callback: () => PromiseLike<unknown>): Promise<Capture>;
/** Captures while `callback` runs. */
export function capture(callback: () => unknown): Capture;
export function capture(callback?: () => unknown): Capture | Promise<Capture> {
  if (callback === undefined) return start();
  check('the callback of capture', callback, FUNCTION);
  const logs = start();
  let pending = false;
  try {
    const result = callback();
    pending = hasMethod(result, 'then');
    if (!pending) return logs;
    return Promise.resolve(result)
      .finally(logs.restore)
      .then(() => logs);
  } finally {
    if (!pending) logs.restore();
  }
}
