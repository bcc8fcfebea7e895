import { freeKey } from '../../../record/header.js';
import type { Fields } from '../../../support/kinds.js';
import { put } from '../../../support/kinds.js';
import type { Path } from '../../validate/problem.js';
import { scan } from './scan.js';

// JSON.parse rounds long integers and keeps only the last of two equal keys. This file notices both.

function countKeys(value: object, depth: number): number {
  if (depth > 100) return Number.NaN;
  let keys = 0;
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === 'object' && item) keys += countKeys(item, depth + 1);
    return keys;
  }
  for (const key in value) {
    const member = (value as Fields)[key];
    keys += typeof member === 'object' && member ? countKeys(member, depth + 1) + 1 : 1;
  }
  return keys;
}

/**
 * False where `text` surely repeats no key. A key's colon follows a quote or a space, so if there are no more
 * such colons than `value` has keys, none was dropped. That costs a fraction of parsing again.
 */
export function mayRepeatKeys(text: string, value: unknown): boolean {
  if (typeof value !== 'object' || !value) return false;
  let colons = 0;
  for (let at = text.indexOf(':'); at >= 0; at = text.indexOf(':', at + 1)) {
    if (text.charCodeAt(at - 1) <= 34) colons++;
  }
  return colons !== countKeys(value, 0);
}

const LONG_NUMBER = /[:,[]\s*-?(\d[\d.]{15}|[\d.]+[eE])/;

/** False where JSON.parse surely read `text` without loss. */
export const mayBeInexact = (text: string, value: unknown): boolean =>
  LONG_NUMBER.test(text) || mayRepeatKeys(text, value);

function exactLiteral(token: string): unknown {
  if (!/^[-\d]/.test(token)) return JSON.parse(token);
  if (token.endsWith('n')) return token.slice(0, -1);
  const number = Number(token);
  const fits = /^-?\d{16,}$/.test(token) ? `${number}` === token : Number.isFinite(number);
  return fits ? number : token;
}

const MAX_REPEATS = 100;

/**
 * Parses well-formed `text`. An integer that a number cannot hold becomes a string of its digits, as a bigint
 * does in a record, and so does any number in `_timestamp`. Of two equal keys, the earlier gets `_` appended;
 * the later, if they are at the top and among `firstWins`.
 */
export function parseExact(text: string, firstWins: string[] = []): { value: unknown; repeated: Path[] } {
  const top: unknown[] = [];
  const holders: (Fields | unknown[])[] = [top];
  const path: (string | number)[] = [];
  const repeated: Path[] = [];
  const displaced: [holder: Fields, key: string, value: unknown][] = [];
  let key = '';

  function add(value: unknown): string | number {
    const holder = holders[holders.length - 1] as Fields | unknown[];
    if (Array.isArray(holder)) return holder.push(value) - 1;
    if (Object.hasOwn(holder, key)) {
      if (repeated.length < MAX_REPEATS) repeated.push([...path.slice(1), key]);
      const yields = holders.length === 2 && firstWins.includes(key);
      displaced.push([holder, key, yields ? value : holder[key]]);
      if (yields) return key;
    }
    put(holder, key, value);
    return key;
  }

  scan(text, 0, (kind, start, end) => {
    const token = text.slice(start, end);
    if (kind === 'key') key = JSON.parse(token);
    else if (kind === 'value') {
      const isTime = key === '_timestamp' && holders.length === 2 && /^\d/.test(token);
      add(isTime ? token : exactLiteral(token));
    } else if (kind === 'open') {
      const holder = token === '{' ? {} : [];
      path.push(add(holder));
      holders.push(holder);
    } else {
      path.pop();
      holders.pop();
    }
  });
  // Past a point a number stands in for the underscores, whose total would grow with the square.
  for (const [index, [holder, key, value]] of displaced.entries()) {
    put(holder, freeKey(index < MAX_REPEATS ? key : `${key}_${index}`, holder), value);
  }
  return { value: top[0], repeated };
}

/** Well-formed `text` without the space between its tokens. */
export function compact(text: string): string {
  if (!/[\t\n\r]|": /.test(text)) return text.trim();
  let result = '';
  let done = 0;
  scan(text, 0, (_kind, start, end) => {
    result += text.slice(done, start).trim() + text.slice(start, end);
    done = end;
  });
  return result;
}
