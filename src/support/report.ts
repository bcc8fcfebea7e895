import { print } from './console.js';
import { escapeControls } from './escape.js';
import { attempt, reasonOf } from './kinds.js';

export type Report = (error: unknown) => void;

export function complain(text: string): void {
  // Some test set-ups make `console.error` throw. There is nowhere left to tell.
  attempt(() => print(console, 'error', escapeControls(text)));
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
