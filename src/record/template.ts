import { isObject } from '../support/options.js';
import { detached } from '../support/strings.js';
import { mentions } from './literal.js';

/** One way to read the text after a `%`: a key, and the dotted names that follow it. */
export interface Name {
  key: string;
  path: string[];
}

/** A `%` in a message, with the ways it can be read. */
export interface Placeholder {
  /** Where the `%` stands. */
  at: number;
  /** `%%`, a byte of percent-encoded text, or neither. */
  kind: 'percent' | 'encoded' | 'ordinary';
  /** The longest key first. A printf letter on its own is not among them. */
  names: Name[];
  /** The printf letter that the text starts with. */
  letter: string | undefined;
  /** The letter as a name, where it stands on its own, as in `%s` and not in `%status`. */
  bare: Name | undefined;
}

/** A message, parsed. */
export interface Template {
  placeholders: Placeholder[];
  /**
   * Whether it has every way to read the message. A quick parse leaves out what only an odd key could fill: one that
   * starts like a percent-encoded byte, or holds a `%`. A client may send any amount of such text.
   */
  isComplete: boolean;
}

const MAX_KEY = 128;
const PRINTF_LETTERS = 'sdifjoO';
const RUN = /[\p{L}\p{N}_$]+/gu;
const PATH = /(?:\.[\p{L}\p{N}_$]+){1,32}/uy;

// What follows the `%` of a percent-encoded byte: an ASCII character, or a byte next to another one (FULL-40).
const BYTE = '[0-9A-Fa-f]{2}';
const ENCODED_BYTE = `(?:[0-9][0-9A-Fa-f]|${BYTE}%${BYTE}|(?<=%${BYTE}%)${BYTE})`;
const ENCODED_HERE = new RegExp(`%${ENCODED_BYTE}`, 'y');
const ENCODED_ANYWHERE = new RegExp(`%${ENCODED_BYTE}`);
const EVERY_PERCENT = /%(?=[^ ])/g;
const UNENCODED_PERCENT = new RegExp(`%(?!${ENCODED_BYTE})(?=[^ ])`, 'g');

const ODD_KEY = new RegExp(`^${BYTE}|%`);
const FIRST_INDEX_OF_TWO_DIGITS = 10;

function isEncodedAt(message: string, at: number): boolean {
  // Most names start with a letter that comes after the hexadecimal digits.
  if (message.charAt(at + 1) > 'f') return false;
  ENCODED_HERE.lastIndex = at;
  return ENCODED_HERE.test(message);
}

function nameIn(word: string, length: number): Name {
  PATH.lastIndex = length;
  const path = word[length] === '.' && PATH.exec(word);
  return { key: word.slice(0, length), path: path ? path[0].slice(1).split('.') : [] };
}

function placeholderAt(message: string, at: number, isComplete: boolean): Placeholder {
  const start = at + 1;
  const first = message.charAt(start);
  if (first === '%') return { at, kind: 'percent', names: [], letter: undefined, bare: undefined };

  const limit = Math.min(start + MAX_KEY, message.length);
  let end = start;
  while (end < limit && message[end] !== ' ' && (isComplete || message[end] !== '%')) end++;
  const word = message.slice(start, end);

  // A key ends where a run of letters and digits does, or reaches to the next space.
  const names: Name[] = [];
  let length = 0;
  for (RUN.lastIndex = 0; length < word.length && RUN.test(word); ) {
    length = RUN.lastIndex;
    names.push(nameIn(word, length));
  }
  if (length < word.length && message[end] !== '%') names.push(nameIn(word, word.length));
  names.reverse();

  if (isComplete && isEncodedAt(message, at))
    return { at, kind: 'encoded', names, letter: undefined, bare: undefined };
  const letter = PRINTF_LETTERS.includes(first) ? first : undefined;
  const bare = letter && names.at(-1)?.key === letter ? names.pop() : undefined;
  return { at, kind: 'ordinary', names, letter, bare };
}

function parse(message: string, isComplete: boolean): Template {
  const percents = isComplete ? EVERY_PERCENT : UNENCODED_PERCENT;
  const placeholders: Placeholder[] = [];
  for (percents.lastIndex = 0; percents.test(message); ) {
    const placeholder = placeholderAt(message, percents.lastIndex - 1, isComplete);
    if (placeholder.kind === 'percent') percents.lastIndex++;
    placeholders.push(placeholder);
  }
  return { placeholders, isComplete };
}

/** Whether the message may name an odd key of `arg`, or of its class. */
function namesOddKey(message: string, arg: unknown): boolean {
  if (!isObject(arg)) return false;
  try {
    if (Array.isArray(arg) || ArrayBuffer.isView(arg))
      return (arg as unknown[]).length > FIRST_INDEX_OF_TWO_DIGITS;
    for (let holder = arg; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder))
      if (Object.getOwnPropertyNames(holder).some((key) => ODD_KEY.test(key) && mentions(message, key)))
        return true;
    return false;
  } catch {
    // A proxy may refuse to list its keys, and still answer for one.
    return true;
  }
}

// Messages are mostly constants, which are kept parsed. The limits are for those that are built at run time.
const MAX_CACHED_MESSAGES = 1000;
const MAX_CACHED_LENGTH = 500;
const MAX_CACHED_PLACEHOLDERS = 32;
// A constant gets in after a few calls, and a message that never comes again seldom pays for getting in.
const SHARE_CACHED = 1 / 32;
/** Steps of this size fall in with no cycle of messages. `Math.random` would disturb a program that seeds it. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const cache = new Map<string, Template>();
/** Asking the cache hashes the whole message, which is a third of the cost of one that was built at run time. */
const outlines = new Set<number>();
let turn = 0;

/** A message's length and the place of its first `%`, as one number. */
const outlineOf = (message: string, at: number) => message.length * MAX_CACHED_LENGTH + at;

export const NO_PLACEHOLDERS: Template = { placeholders: [], isComplete: true };

/** The template of a message, if that takes no parsing. */
export function knownTemplate(message: string): Template | undefined {
  const at = message.indexOf('%');
  if (at < 0) return NO_PLACEHOLDERS;
  return outlines.has(outlineOf(message, at)) ? cache.get(message) : undefined;
}

export function parseTemplate(message: string): Template {
  const template = parse(message, false);
  turn = (turn + GOLDEN_RATIO) % 1;
  const isSmall =
    message.length <= MAX_CACHED_LENGTH && template.placeholders.length <= MAX_CACHED_PLACEHOLDERS;
  if (isSmall && turn < SHARE_CACHED && !ENCODED_ANYWHERE.test(message)) {
    const copy = detached(message);
    if (cache.size >= MAX_CACHED_MESSAGES) for (const each of [cache, outlines]) each.clear();
    outlines.add(outlineOf(copy, copy.indexOf('%')));
    cache.set(copy, parse(copy, true));
  }
  return template;
}

/** The placeholders of a message, with all that `args` could fill. */
export function placeholdersFor(message: string, template: Template, args: unknown[]): Placeholder[] {
  const suffices = template.isComplete || !args.some((arg) => namesOddKey(message, arg));
  return (suffices ? template : parse(message, true)).placeholders;
}
