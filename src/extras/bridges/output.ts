import type { AsyncStorage } from '../../core/scope.js';
import { createStorage } from '../../platform/installed.js';
import { shared } from '../../support/global.js';

// Whatever logging itself prints must not be captured, or it would be logged and printed again without end.
// So a bridge hands a record on under a mark, which follows the async calls that the loggers start.
// Where the mark is lost, echo.ts and debug.ts have ways of their own.

const state = shared<{ mark?: AsyncStorage<true> }>('output', () => ({}));

/** Starts marking. An application that captures nothing does not pay for async context. */
export function watchOutput(): void {
  state.mark ??= createStorage();
}

/** Runs `callback` as output: no bridge captures what it prints, now or later. */
export const asOutput = <Result>(callback: () => Result): Result =>
  state.mark ? state.mark.run(true, callback) : callback();

export const isOutput = (): boolean => state.mark?.getStore() ?? false;
