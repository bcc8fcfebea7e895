import { reasonOf } from '../record/kinds.js';
import { escapeControls } from '../record/text.js';
import { print } from './console.js';

export type Report = (error: unknown) => void;

export function complain(text: string): void {
  try {
    print(console, 'error', escapeControls(text));
  } catch {
    // Some test set-ups make `console.error` throw. There is nowhere left to tell.
  }
}

/** The fallback for a missing `onError`: tells of the first failure on stderr, and of no later one. */
export function reportOnce(subject: string): Report {
  let told = false;
  return (error) => {
    if (told) return;
    told = true;
    complain(`cologne: ${subject} failed: ${reasonOf(error)} (set onError to see further failures)`);
  };
}
