import type { CallerHeader } from '../generated/log-json.js';

// "at f (file:1:2)" and "at file:1:2" in V8; "f@file:1:2" in other engines.
const CALLER_FRAME = /^(?:\s*at (?:[^(]* \()?|[^@]*@)(.+):(\d+):(\d+)\)?$/;
// With source maps on, our frames are in src/.
const WRAPPER = /^node:|[\\/]cologne[\\/]dist[\\/]|node_modules[\\/]cologne[\\/]src[\\/]/;

/** The place that called `entry`, leaving out Node's frames and our own, such as the facade's. */
export function callerOf(entry: object): CallerHeader | undefined {
  const holder: { stack?: unknown } = {};
  Error.captureStackTrace?.(holder, entry as () => void);
  for (const frame of `${holder.stack}`.split('\n')) {
    const [, file, line, column] = CALLER_FRAME.exec(frame) ?? [];
    if (file && !WRAPPER.test(file)) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
