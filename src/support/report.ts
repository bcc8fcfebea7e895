import { print } from './console.js';
import { escapeControls } from './escape.js';
import { shared } from './global.js';
import { attempt, reasonOf } from './kinds.js';

export type Report = (error: unknown) => void;

/** Who complains. A logger may be in use on its own, in a program that never logs through a provider. */
export type Complainant = 'provider' | 'logger';

/** Where a platform can put its own way to turn a complaint into a line. */
export const complaints = (): { toLine(words: string, from: Complainant): string } =>
  shared('complaints', () => ({ toLine: escapeControls }));

/** Reports our own trouble on stderr. */
export function complain(words: string, from: Complainant): void {
  // Some test set-ups make `console.error` throw. There is nowhere left to report to.
  attempt(() => print(console, 'error', complaints().toLine(words, from)));
}

/** The fallback for a missing `onError`: reports the first failure on stderr, and those that `matter`. */
export function reportOnce(
  subject: string,
  matters?: (error: unknown) => unknown,
  from: Complainant = 'logger',
): Report {
  let hasReported = false;
  return (error) => {
    if (hasReported && !matters?.(error)) return;
    complain(`cologne: ${subject} failed: ${reasonOf(error)} (set onError to see every failure)`, from);
    hasReported = true;
  };
}
