import { AssertionError } from 'node:assert';
import type { ValidateOptions } from '../validate/validate.js';
import type { Expected } from './expected.js';
import { findLogged, type Logs } from './logged.js';
import { judgeValidity } from './valid.js';

/**
 * Throws an AssertionError unless a record matches; with `times`, unless exactly so many do.
 * `logs` is a capture, a `Loggers.Memory` or an array of records.
 */
export function assertLogged(logs: Logs, expected?: Expected, times?: number): void {
  const { pass, message } = findLogged(logs, expected, times);
  if (!pass) throw new AssertionError({ message: message(), stackStartFn: assertLogged });
}

/** Throws an AssertionError unless there are records and all are valid. Text is read as JSON lines. */
export function assertValidLog(logs: Logs | object | string, options?: ValidateOptions): void {
  const { pass, message } = judgeValidity(logs, options);
  if (!pass) throw new AssertionError({ message: message(), stackStartFn: assertValidLog });
}

/** For `expect.extend`. */
export const matchers = {
  /** A capture or an array holds a matching record. */
  toHaveLogged: findLogged,
  /** Records or JSON lines are all valid. */
  toBeValidLog: judgeValidity,
};

export interface LogMatchers<Result> {
  /** A capture or an array holds a matching record; with `times`, exactly so many. */
  toHaveLogged(expected?: Expected, times?: number): Result;
  /** A record, a capture, an array or JSON lines hold records, and all are valid. */
  toBeValidLog(options?: ValidateOptions): Result;
}

// Global interfaces, so that the types need no test runner to be installed. Jest's globals and vitest up to 4 extend
// the first, and later vitest the second. `scripts/declarations.js` adds that of `@jest/globals`, which is a module's.
declare global {
  namespace jest {
    // biome-ignore lint: the type parameters have to be those of every other declaration.
    interface Matchers<R, T = {}> extends LogMatchers<R> {}
  }
  namespace Chai {
    interface Assertion extends LogMatchers<void> {}
  }
}
