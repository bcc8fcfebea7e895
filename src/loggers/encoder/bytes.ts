import type { Scalar } from '../../record/draft.js';
import { jsonText } from '../../record/json.js';
import { wellFormed } from '../../support/strings.js';

const FIRST_SIZE = 1 << 13;
/** Memory past this, which only a huge record needs, is given back. */
const KEPT_SIZE = 1 << 20;
/** From this length on, the engine's encoder makes up for the cost of calling it. Measured on Node 20 and 26. */
const LONG = 40;
// Looking the method up on each of the engine's many kinds of string costs more than calling it.
const { charCodeAt } = String.prototype;
const QUOTE = 34;
const BACKSLASH = 92;
/** The letters of `\b`, `\t`, `\n`, `\f`, `\r`, `\"` and `\\`, by the character that each stands for. */
const ESCAPES = new Uint8Array(128);
for (const [index, character] of [...'\b\t\n\f\r"\\'].entries())
  ESCAPES[character.charCodeAt(0)] = 'btnfr"\\'.charCodeAt(index);

/** Whether any of four bytes is a control character, a quote, a backslash, or 127 and above. */
const needsCare = (word: number) =>
  ((word - 0x20202020) |
    ((word ^ 0x22222222) - 0x01010101) |
    ((word ^ 0x5c5c5c5c) - 0x01010101) |
    (word + 0x01010101) |
    word) &
  0x80808080;

/** The digits of a number below 1000, as the bytes of a word. */
const threeDigits = (value: number) =>
  0x303030 | (value / 100) | ((((value / 10) | 0) % 10) << 8) | ((value % 10) << 16);

/** Whether bytes start what `escapeControls` spells out, or U+FFFD, which is what half a surrogate pair becomes. */
const needsLongEscape = (first: number, second: number, third: number) =>
  first < 32 ||
  first === 127 ||
  (first === 0xc2 && second < 0xa0) ||
  (first === 0xe2 &&
    (second === 0x80 ? third >= 0xa8 && third <= 0xae : second === 0x81 && third >= 0xa6 && third <= 0xa9)) ||
  (first === 0xef && second === 0xbf && third === 0xbd);

/**
 * JSON that repeats: `size` bytes, held as numbers of eight bytes each. Moving a number could change a NaN, but the
 * last byte of one is 127 or 255, and our JSON has neither.
 */
export interface Piece {
  readonly words: number[];
  readonly size: number;
}

const PADDING = '        ';

function readPiece(view: DataView, start: number, end: number): Piece {
  const words: number[] = [];
  for (let at = start; at < end; at += 8) words.push(view.getFloat64(at, true));
  return { words, size: end - start };
}

export function pieceOf(json: string): Piece {
  const { buffer, byteOffset, length } = Buffer.from(json + PADDING);
  return readPiece(new DataView(buffer, byteOffset), 0, length - PADDING.length);
}

/**
 * Memory that JSON is written into, as UTF-8. Each writer takes the place to write at and returns the next one, so
 * nothing counts until the caller has set `length`. The caller also reserves the room: six bytes a character.
 */
export class Bytes {
  length = 0;
  buffer!: Buffer;
  view!: DataView;
  #room = 0;

  constructor() {
    this.#use(Buffer.allocUnsafeSlow(FIRST_SIZE));
  }

  #use(buffer: Buffer): void {
    this.buffer = buffer;
    this.#room = buffer.length;
    this.view = new DataView(buffer.buffer);
  }

  /** Makes room for `size` more bytes, and for the few that a writer may spoil past its end. `used` bytes are kept. */
  reserve(size: number, used = this.length): void {
    const needed = this.length + size + 16;
    if (needed > this.#room) this.#grow(needed, used);
  }

  #grow(needed: number, used: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(needed, this.#room * 2));
    this.buffer.copy(larger, 0, 0, used);
    this.#use(larger);
  }

  clear(): void {
    this.length = 0;
    if (this.#room > KEPT_SIZE) this.#use(Buffer.allocUnsafeSlow(FIRST_SIZE));
  }

  /** Any text, as it is. */
  raw(text: string, at: number): number {
    return at + this.buffer.write(text, at);
  }

  ascii(text: string, at: number): number {
    const { buffer } = this;
    for (let index = 0; index < text.length; index++) buffer[at++] = text.charCodeAt(index);
    return at;
  }

  /** Keeps the bytes from `start` to `end` as a piece. */
  cut(start: number, end: number): Piece {
    this.ascii(PADDING, end);
    return readPiece(this.view, start, end);
  }

  piece({ words, size }: Piece, at: number): number {
    const { view } = this;
    for (let index = 0; index < words.length; index++)
      view.setFloat64(at + index * 8, words[index] as number, true);
    return at + size;
  }

  /** For the few hundred bytes of a line, a loop is quicker than the engine's call. It moves numbers, as a piece does. */
  copy(source: DataView, start: number, end: number, at: number): number {
    const { view } = this;
    let from = start;
    let to = at;
    if (end - start > 256) this.buffer.set(new Uint8Array(source.buffer, start, end - start), at);
    else {
      for (; from + 8 <= end; from += 8, to += 8) view.setFloat64(to, source.getFloat64(from, true), true);
      view.setInt32(to, source.getInt32(from, true), true);
      view.setInt32(to + 4, source.getInt32(from + 4, true), true);
    }
    return at + end - start;
  }

  /** A key, with the comma before it and the colon after it. */
  key(name: string, at: number): number {
    return this.ascii(':', this.string(name, this.ascii(',', at)));
  }

  scalar(value: Scalar, at: number): number {
    if (typeof value === 'string') return this.string(value, at);
    return typeof value === 'number'
      ? this.number(value, at)
      : this.ascii(value === null ? 'null' : value ? 'true' : 'false', at);
  }

  string(text: string, start: number): number {
    const { length } = text;
    if (length >= LONG) return this.#longString(text, start);
    const { buffer, view } = this;
    let at = start;
    let index = 0;
    buffer[at++] = QUOTE;
    // Four characters at a time, as long as they are plain ASCII.
    for (; index + 4 <= length; index += 4, at += 4) {
      const even = charCodeAt.call(text, index) | (charCodeAt.call(text, index + 2) << 16);
      const odd = charCodeAt.call(text, index + 1) | (charCodeAt.call(text, index + 3) << 16);
      if ((even | odd) & 0xff00ff00 || needsCare(even | (odd << 8))) break;
      view.setInt32(at, even | (odd << 8), true);
    }
    for (; index < length; index++) {
      const code = charCodeAt.call(text, index);
      if (code < 127 && code >= 32 && code !== QUOTE && code !== BACKSLASH) buffer[at++] = code;
      else if (code >= 0xa0 && code < 0x800) {
        buffer[at++] = 0xc0 | (code >> 6);
        buffer[at++] = 0x80 | (code & 63);
      } else if (code > 0x2069 && code < 0xd800) {
        buffer[at++] = 0xe0 | (code >> 12);
        buffer[at++] = 0x80 | ((code >> 6) & 63);
        buffer[at++] = 0x80 | (code & 63);
      } else return this.#longString(text, start);
    }
    buffer[at++] = QUOTE;
    return at;
  }

  /** Has the engine encode the text further on, and moves it into place four bytes at a time, adding escapes. */
  #longString(text: string, start: number): number {
    const { buffer, view } = this;
    let from = start + text.length + 8;
    const end = from + buffer.write(text, from);
    let at = start;
    buffer[at++] = QUOTE;
    while (from < end) {
      const word = view.getInt32(from, true);
      if (!needsCare(word) && from + 4 <= end) {
        view.setInt32(at, word, true);
        at += 4;
        from += 4;
        continue;
      }
      const byte = word & 255;
      from++;
      if (byte < 127 && ESCAPES[byte]) {
        buffer[at++] = BACKSLASH;
        buffer[at++] = ESCAPES[byte] as number;
      } else if (needsLongEscape(byte, (word >> 8) & 255, (word >> 16) & 255))
        return this.raw(jsonText(wellFormed(text)), start);
      else buffer[at++] = byte;
    }
    buffer[at++] = QUOTE;
    return at;
  }

  number(value: number, start: number): number {
    if ((value | 0) === value && value >= 0) return this.digits(value | 0, start);
    let at = start;
    const size = Math.abs(value);
    // Durations and prices have few decimals. The engine's own conversion takes several times as long.
    const thousandths = Math.round(size * 1000);
    const isWhole = Number.isSafeInteger(size);
    if (!isWhole && (size >= 1e9 || thousandths / 1000 !== size)) return this.ascii(`${value}`, at);
    if (value < 0) this.buffer[at++] = 45;
    if (size >= 1e9)
      return this.nineDigits((size % 1e9) | 0, this.digits(((size - (size % 1e9)) / 1e9) | 0, at));
    at = this.digits(size | 0, at);
    if (isWhole) return at;
    const fraction = (thousandths - (size | 0) * 1000) | 0;
    this.view.setInt32(at, 46 | (threeDigits(fraction) << 8), true);
    return at + (fraction % 10 ? 4 : fraction % 100 ? 3 : 2);
  }

  /** A whole number from 0 to 2³¹. */
  digits(value: number, start: number): number {
    const thousands = (value / 1000) | 0;
    const at = thousands > 0 ? this.digits(thousands, start) : start;
    const zeros = value < 10 ? 2 : value < 100 ? 1 : 0;
    this.view.setInt32(at, threeDigits(value - thousands * 1000) >> (zeros * 8), true);
    return at + 3 - zeros;
  }

  /** A whole number below a billion, with zeros in front. */
  nineDigits(value: number, at: number): number {
    const { view } = this;
    const thousands = (value / 1000) | 0;
    view.setInt32(at, threeDigits((thousands / 1000) | 0), true);
    view.setInt32(at + 3, threeDigits(thousands % 1000), true);
    view.setInt32(at + 6, threeDigits(value % 1000), true);
    return at + 9;
  }
}
