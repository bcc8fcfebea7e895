import { isRecord } from '../../record/header.js';
import { isString } from '../../support/options.js';
import { withoutColors } from './colors.js';

const ESCAPES_AND_NON_LETTERS = /\\+(?:u[\da-f]{4}|[nrt])?|\P{L}/gu;
const REPEATED_START = /^(.{3,150}?)\1(\1)?/;
const MAX_STARTS = 100;
/** Room for three starts of the greatest length, and for the digits and escapes among their letters. */
const HEAD_LENGTH = 1500;

function holdsRecord(args: unknown[]): boolean {
  try {
    return args.some(isRecord);
  } catch {
    return false;
  }
}

/**
 * Recognises output that has shed the mark of `asOutput`, as it does in a browser or in a queue with a timer
 * of its own. Each time such a line goes round, the formatter puts the same words in front of it once more.
 * So a line that starts with some words three times, after one that had them twice, is an echo.
 */
export function echoDetector(): (args: unknown[]) => boolean {
  const doubled = new Set<string>();
  return (args) => {
    if (holdsRecord(args)) return true;
    const head = args.map((arg) => (isString(arg) ? withoutColors(arg.slice(0, HEAD_LENGTH)) : '')).join('');
    const [, start, third] = REPEATED_START.exec(head.replace(ESCAPES_AND_NON_LETTERS, '')) ?? [];
    if (start === undefined) return false;
    if (third) return doubled.has(start);
    if (doubled.size >= MAX_STARTS) doubled.clear();
    doubled.add(start);
    return false;
  };
}
