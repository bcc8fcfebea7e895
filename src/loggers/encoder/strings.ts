import { jsonText } from '../../record/json.js';
import { wellFormed } from '../../support/strings.js';

// A string as JSON in UTF-8, spelled as `jsonText` spells it.

/** From this length on, the engine's encoder makes up for the cost of calling it. Anything from 24 to 80 does as well. */
const LONG = 40;
/** Where the engine encodes a long string, before it gets its escapes. */
const scratch = Buffer.allocUnsafeSlow(1 << 16);
const scratchView = new DataView(scratch.buffer);
/** A character takes up to three bytes there, and a few more are read past the end. */
const FITS_SCRATCH = scratch.length >> 2;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;
const DELETE = 0x7f;
/** The first character after the controls of Latin-1. */
const NO_BREAK_SPACE = 0xa0;
/** The last character that `escapeControls` spells out. */
const LAST_CONTROL = 0x2069;
const FIRST_SURROGATE = 0xd800;
const FIRST_OF_THREE_BYTES = 0x800;

// V8 has many kinds of string once some are not ASCII. Looking the method up on each costs 8% of a filled-in message.
const { charCodeAt } = String.prototype;

/** The letters of `\b`, `\t`, `\n`, `\f`, `\r`, `\"` and `\\`, by the character that each stands for. */
const LETTERS = new Uint8Array(256);
for (const [index, character] of [...'\b\t\n\f\r"\\'].entries())
  LETTERS[character.charCodeAt(0)] = 'btnfr"\\'.charCodeAt(index);

const needsNoEscape = (code: number) =>
  code < DELETE && code >= SPACE && code !== QUOTE && code !== BACKSLASH;

/** Whether any of the four bytes of a word is not plain. Each term sets a byte's top bit for one kind of character. */
const needsCare = (word: number) =>
  ((word - 0x20202020) |
    ((word ^ 0x22222222) - 0x01010101) |
    ((word ^ 0x5c5c5c5c) - 0x01010101) |
    (word + 0x01010101) |
    word) &
  0x80808080;

/** Writes `text` from `start` on, and returns where it ends. */
export function writeString(buffer: Buffer, view: DataView, text: string, start: number): number {
  const { length } = text;
  if (length >= LONG) return writeLong(buffer, view, text, start);
  let at = start;
  let index = 0;
  buffer[at++] = QUOTE;
  // Four characters at a time, as long as they are plain. That gains 4% on a document of short strings.
  for (; index + 4 <= length; index += 4, at += 4) {
    const even = charCodeAt.call(text, index) | (charCodeAt.call(text, index + 2) << 16);
    const odd = charCodeAt.call(text, index + 1) | (charCodeAt.call(text, index + 3) << 16);
    if ((even | odd) & 0xff00ff00 || needsCare(even | (odd << 8))) break;
    view.setInt32(at, even | (odd << 8), true);
  }
  for (; index < length; index++) {
    const code = charCodeAt.call(text, index);
    if (needsNoEscape(code)) buffer[at++] = code;
    else if (code < DELETE && LETTERS[code]) {
      buffer[at++] = BACKSLASH;
      buffer[at++] = LETTERS[code] as number;
    } else if (code >= NO_BREAK_SPACE && code < FIRST_OF_THREE_BYTES) {
      buffer[at++] = 0xc0 | (code >> 6);
      buffer[at++] = 0x80 | (code & 0x3f);
    } else if (code > LAST_CONTROL && code < FIRST_SURROGATE) {
      buffer[at++] = 0xe0 | (code >> 12);
      buffer[at++] = 0x80 | ((code >> 6) & 0x3f);
      buffer[at++] = 0x80 | (code & 0x3f);
    } else return writeLong(buffer, view, text, start);
  }
  buffer[at++] = QUOTE;
  return at;
}

/** The code of the control character that the UTF-8 in `word` starts with, or -1. */
function controlIn(word: number): number {
  const first = word & 0xff;
  const second = (word >> 8) & 0xff;
  if (first < SPACE || first === DELETE) return first;
  if (first === 0xc2) return second < NO_BREAK_SPACE ? second : -1;
  if (first !== 0xe2) return -1;
  const code = 0x2000 | ((second & 0x3f) << 6) | ((word >> 16) & 0x3f);
  return (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= LAST_CONTROL) ? code : -1;
}

function writeEscape(buffer: Buffer, code: number, start: number): number {
  let at = start;
  buffer[at++] = BACKSLASH;
  buffer[at++] = 'u'.charCodeAt(0);
  for (let shift = 12; shift >= 0; shift -= 4)
    buffer[at++] = '0123456789abcdef'.charCodeAt((code >> shift) & 0xf);
  return at;
}

/**
 * Has the engine encode the text, which also replaces half a surrogate pair, and copies that with escapes. With an
 * Error's stack, a record is 16% slower through `jsonText`.
 */
function writeLong(buffer: Buffer, view: DataView, text: string, start: number): number {
  if (text.length > FITS_SCRATCH) return start + buffer.write(jsonText(wellFormed(text)), start);
  const end = scratch.write(text);
  let from = 0;
  let at = start;
  buffer[at++] = QUOTE;
  while (from < end) {
    const word = scratchView.getInt32(from, true);
    if (!needsCare(word) && from + 4 <= end) {
      view.setInt32(at, word, true);
      at += 4;
      from += 4;
      continue;
    }
    const letter = LETTERS[word & 0xff];
    if (letter) {
      buffer[at++] = BACKSLASH;
      buffer[at++] = letter;
      from++;
      continue;
    }
    const control = controlIn(word);
    if (control < 0) buffer[at++] = scratch[from++] as number;
    else {
      at = writeEscape(buffer, control, at);
      from += control <= DELETE ? 1 : control < FIRST_OF_THREE_BYTES ? 2 : 3;
    }
  }
  buffer[at++] = QUOTE;
  return at;
}
