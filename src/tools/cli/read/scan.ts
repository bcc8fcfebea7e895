// JSON.parse cannot say where a value ends, and its errors differ between versions of Node. This scanner
// does both jobs, off the path of an ordinary line. It also takes the `n` that ends a bigint.

/** `at` is the end of the value or, with `expected`, where it went wrong: `text.length` if it is unfinished. */
export interface Scan {
  at: number;
  expected?: string;
}

export type Visit = (kind: 'open' | 'close' | 'key' | 'value', start: number, end: number) => void;

/** JSON.parse needs some 150 bytes for each level that is open. */
export const MAX_DEPTH = 200_000;

const LESS_NESTING = 'less nesting';

export const isTooDeep = (text: string): boolean =>
  text.length > MAX_DEPTH && scan(text, 0).expected === LESS_NESTING;

export function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const PLAIN = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4}|(u[\da-fA-F]{0,3})?$)/y;
const WORD = /[\w.+-]*/y;
const LITERAL = /^(true|false|null|-?(0|[1-9]\d*)(n|(\.\d+)?([eE][+-]?\d+)?))$/;

function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

export function skipSpace(text: string, at: number): number {
  for (; ; at++) {
    const character = text[at];
    if (character !== ' ' && character !== '\n' && character !== '\r' && character !== '\t') return at;
  }
}

function scanString(text: string, start: number): Scan {
  for (let at = start + 1; ; ) {
    at = skip(PLAIN, text, at);
    if (text[at] === '"') return { at: at + 1 };
    if (text[at] !== '\\') return { at, expected: 'a closing quote, or an escape for a control character' };
    const end = skip(ESCAPE, text, at);
    if (end === at) return { at, expected: 'an escape such as \\\\ or \\n' };
    at = end;
  }
}

function scanWord(text: string, start: number): Scan {
  const at = skip(WORD, text, start);
  if (at === text.length) return { at, expected: 'a value' };
  return LITERAL.test(text.slice(start, at)) ? { at } : { at: start, expected: 'a value' };
}

/** Walks the JSON value at `start`. */
export function scan(text: string, start: number, visit?: Visit): Scan {
  const closers: string[] = [];
  let wanted: 'value' | 'key' | 'colon' | 'comma' = 'value';
  let mayClose = false;
  let at = start;
  do {
    at = skipSpace(text, at);
    const character = text[at];
    const closer = closers[closers.length - 1];
    const closes: boolean = mayClose && character === closer;
    mayClose = false;
    if (closes) {
      closers.pop();
      visit?.('close', at, at + 1);
      at++;
      wanted = 'comma';
    } else if (wanted === 'colon') {
      if (character !== ':') return { at, expected: '":"' };
      at++;
      wanted = 'value';
    } else if (wanted === 'comma') {
      if (character !== ',') return { at, expected: `"," or "${closer}"` };
      at++;
      wanted = closer === '}' ? 'key' : 'value';
    } else if (wanted === 'key' && character !== '"') {
      return { at, expected: 'a key in double quotes' };
    } else if (character === '{' || character === '[') {
      if (closers.length >= MAX_DEPTH) return { at, expected: LESS_NESTING };
      closers.push(character === '{' ? '}' : ']');
      visit?.('open', at, at + 1);
      at++;
      wanted = character === '{' ? 'key' : 'value';
      mayClose = true;
    } else {
      const token = character === '"' ? scanString(text, at) : scanWord(text, at);
      if (token.expected) return token;
      visit?.(wanted, at, token.at);
      at = token.at;
      wanted = wanted === 'key' ? 'colon' : 'comma';
    }
    mayClose ||= wanted === 'comma';
  } while (closers.length > 0);
  return { at };
}
