import type { CallerHeader } from '../generated/log-json.js';

// "at f (file:1:2)" and "at file:1:2" in V8; "f@file:1:2" in other engines.
const FRAME = /^(?:\s*at (?:[^(]* \()?|[^@]*@)(.+):(\d+):(\d+)\)?$/;
const OWN_FILE = /[\\/]cologne[\\/]dist[\\/]/;

/** The place that called `entry`, leaving out wrappers of our own such as the facade. */
export function callerOf(entry: object): CallerHeader | undefined {
  const holder: { stack?: unknown } = {};
  Error.captureStackTrace?.(holder, entry as () => void);
  for (const frame of `${holder.stack}`.split('\n')) {
    const [, file, line, column] = FRAME.exec(frame) ?? [];
    if (file && !OWN_FILE.test(file)) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
