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

const MAX_KEY = 128;
const PRINTF_LETTERS = 'sdifjoO';
const RUN = /[\p{L}\p{N}_$]+/gu;
const PATH = /(?:\.[\p{L}\p{N}_$]+){1,32}/uy;

// What follows the `%` of a percent-encoded byte: an ASCII character, or a byte next to another one (FULL-40).
const BYTE = '[0-9A-Fa-f]{2}';
const ENCODED_BYTE = `(?:[0-9][0-9A-Fa-f]|${BYTE}%${BYTE}|(?<=%${BYTE}%)${BYTE})`;
const ENCODED_HERE = new RegExp(`%${ENCODED_BYTE}`, 'y');
export const ENCODED = new RegExp(`%${ENCODED_BYTE}`);

// The searches for `parse`, from the widest to the narrowest. Each takes two characters, so that `%%` is one find.
export const EVERY = /%[^ ]/g;
export const UNENCODED = new RegExp(`%(?!${ENCODED_BYTE})[^ ]`, 'g');
export const LETTERS = new RegExp(`%(?!${ENCODED_BYTE})[%${PRINTF_LETTERS}]`, 'g');
export const BARE_LETTERS = new RegExp(`%(?:%|[${PRINTF_LETTERS}](?!\\w))`, 'g');

function nameIn(word: string, length: number): Name {
  PATH.lastIndex = length;
  const path = word[length] === '.' && PATH.exec(word);
  return { key: word.slice(0, length), path: path ? path[0].slice(1).split('.') : [] };
}

function placeholderAt(message: string, at: number, passesPercent: boolean): Placeholder {
  const start = at + 1;
  const first = message.charAt(start);
  if (first === '%') return { at, kind: 'percent', names: [], letter: undefined, bare: undefined };

  const limit = Math.min(start + MAX_KEY, message.length);
  let end = start;
  while (end < limit && message[end] !== ' ' && (passesPercent || message[end] !== '%')) end++;
  const word = message.slice(start, end);

  // A key ends where a run of letters and digits does, or reaches to the next space.
  const names: Name[] = [];
  let length = 0;
  for (RUN.lastIndex = 0; length < word.length && RUN.test(word); ) {
    length = RUN.lastIndex;
    names.push(nameIn(word, length));
  }
  if (length < word.length && (end === limit || message[end] === ' ')) names.push(nameIn(word, word.length));
  names.reverse();

  ENCODED_HERE.lastIndex = at;
  if (ENCODED_HERE.test(message)) return { at, kind: 'encoded', names, letter: undefined, bare: undefined };
  const letter = PRINTF_LETTERS.includes(first) ? first : undefined;
  const bare = letter && names.at(-1)?.key === letter ? names.pop() : undefined;
  return { at, kind: 'ordinary', names, letter, bare };
}

/** The placeholders that `search` finds, and those that start with one of `keys`. With `EVERY`, none is left out. */
export function parse(message: string, search: RegExp, keys: string[] = []): Placeholder[] {
  const places: number[] = [];
  for (search.lastIndex = 0; search.test(message); ) places.push(search.lastIndex - 2);
  // In percent-encoded text, reading on past each `%` gives dozens of names for each.
  let passesPercent = search === EVERY;
  for (const key of keys) {
    if (key === '' || key[0] === ' ' || key.length > MAX_KEY) continue;
    // A search for the key with its `%` would stop at every `%`.
    for (let at = message.indexOf(key, 1); at > 0; at = message.indexOf(key, at + 1)) {
      if (message[at - 1] !== '%') continue;
      places.push(at - 1);
      passesPercent ||= key.includes('%');
    }
  }
  if (places.length > 1) places.sort((a, b) => a - b);

  const placeholders: Placeholder[] = [];
  let next = 0;
  for (const at of places) {
    if (at < next) continue;
    const placeholder = placeholderAt(message, at, passesPercent);
    placeholders.push(placeholder);
    next = at + (placeholder.kind === 'percent' ? 2 : 1);
  }
  return placeholders;
}
