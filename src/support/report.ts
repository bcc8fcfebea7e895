import { reasonOf } from '../record/kinds.js';
import { escapeControls } from '../record/text.js';
import { print } from './console.js';

export type Report = (error: unknown) => void;

export const complain = (text: string): void => print(console, 'error', escapeControls(text));

/** The fallback for a missing `onError`: tells of the first failure on stderr, and of no later one. */
export function reportOnce(subject: string): Report {
  let told = false;
  return (error) => {
    if (told) return;
    told = true;
    complain(`cologne: ${subject} failed: ${reasonOf(error)} (set onError to see further failures)`);
  };
}
