import { escapeControls } from '../../support/escape.js';
import { isPlain, tagOf } from '../../support/kinds.js';
import { isFunction, isObject, isString } from '../../support/options.js';

/** One thing that is wrong with a record. Each text is one line, and safe to print. */
export interface Problem {
  /** A path such as `_caller.line` or `items[0]`; empty for the record as a whole. */
  field: string;
  /** What is there: up to 60 characters of a string, and never an object's content. */
  found: string;
  /** What should be there. */
  expected: string;
  /** The three above as a sentence. */
  message: string;
}

/** Judges parsed JSON. `passes` is the fast half: it puts nothing into words. */
export interface Checker {
  passes(json: unknown): boolean;
  problems(json: unknown): Problem[];
  /** Why no record at all can pass. */
  obstacle?: Problem | undefined;
}

export type Path = readonly (string | number)[];

const SHOWN = 60;

const shorten = (text: string) =>
  text.length > SHOWN ? `${text.slice(0, SHOWN).replace(/[\ud800-\udbff]$/, '')}…` : text;

export const quote = (text: string): string => JSON.stringify(shorten(text));

export const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en-US')} ${noun}${number === 1 ? '' : 's'}`;

/** A value in a few words. Objects are not spelled out: they can be huge, or hold secrets. */
export function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (isString(value)) return quote(value);
  if (typeof value === 'bigint') return `the bigint ${shorten(`${value}`)}`;
  if (typeof value === 'number') return `the number ${value}`;
  if (typeof value === 'symbol') return 'a symbol';
  if (isFunction(value)) return 'a function';
  if (!isObject(value)) return `${value}`;
  if (Array.isArray(value)) return `an array of ${count(value.length, 'item')}`;
  return isPlain(value as unknown)
    ? 'an object'
    : `an instance of ${value.constructor?.name || tagOf(value)}`;
}

function step(key: string | number, index: number): string {
  if (!isString(key)) return `[${key}]`;
  return /^[\p{L}\p{N}_$*-]{1,60}$/u.test(key) ? `${index > 0 ? '.' : ''}${key}` : `[${quote(key)}]`;
}

/** A path such as `items[0].sku`. */
export const fieldName = (path: Path): string =>
  escapeControls(path.slice(0, 20).map(step).join('') + (path.length > 20 ? '…' : ''));

export function problem(path: Path, found: string, expected: string): Problem {
  const field = fieldName(path);
  const words = { found: escapeControls(found), expected: escapeControls(expected) };
  const message = `${field && `${field}: `}found ${words.found}, expected ${words.expected}`;
  return { field, ...words, message };
}
