import { kindOf, reasonOf } from '../record/kinds.js';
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

const countsLoss = (error: unknown) => kindOf(error) === 'error' && !!(error as { dropped?: number }).dropped;

/**
 * The fallback for a missing `onError`: tells of the first failure on stderr. Of the later ones it tells only
 * those that count `dropped` records, which a network logger sums up over seconds.
 */
export function reportOnce(subject: string): Report {
  let told = false;
  return (error) => {
    if (told && !countsLoss(error)) return;
    complain(`cologne: ${subject} failed: ${reasonOf(error)} (set onError to see every failure)`);
    told = true;
  };
}
