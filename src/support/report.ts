import { print } from './console.js';
import { escapeControls } from './escape.js';
import { shared } from './global.js';
import { attempt, reasonOf } from './kinds.js';

export type Report = (error: unknown) => void;

/** Tells of our own trouble on stderr. A platform may have registered a way to make a record of the words. */
export function complain(words: string): void {
  // Some test set-ups make `console.error` throw. There is nowhere left to tell.
  attempt(() => print(console, 'error', shared('complaint', () => escapeControls)(words)));
}

/** The fallback for a missing `onError`: tells of the first failure on stderr, and of those that `matter`. */
export function reportOnce(subject: string, matters?: (error: unknown) => unknown): Report {
  let told = false;
  return (error) => {
    if (told && !matters?.(error)) return;
    complain(`cologne: ${subject} failed: ${reasonOf(error)} (set onError to see every failure)`);
    told = true;
  };
}
