import type { Scalar } from '../../record/draft.js';
import { writeShortNumber } from './numbers.js';
import { writeString } from './strings.js';

/** The most bytes that a character takes: those of an escape such as `\u001b`. */
export const WIDEST_CHARACTER = 6;
/** The most bytes that a character takes in a text that has its escapes already. */
export const UTF8_CHARACTER = 3;
/** Room for a number, for punctuation, and for the few bytes that a writer may spoil past its end. */
const SLACK = 64;
const FIRST_SIZE = 1 << 13;
/** Memory past this, which only a huge record needs, is given back. */
const KEPT_SIZE = 1 << 20;
const LONGEST_LOOP = 256;
export const COMMA = 0x2c;
const COLON = 0x3a;

/**
 * JSON that repeats: `size` bytes, held as numbers of eight bytes each. That is 15% faster than single bytes, and on
 * Node 20 5% faster than four. Moving a number could change a NaN, but the last byte of one is 127 or 255, and our JSON
 * has neither.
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

const NULL = pieceOf('null');
const TRUE = pieceOf('true');
const FALSE = pieceOf('false');

/**
 * Memory that JSON is written into, as UTF-8. Each writer takes the place to write at and returns the next one, so
 * nothing counts until the caller has set `length`. The caller also reserves the room: six bytes a character.
 */
export class Bytes {
  length = 0;
  buffer!: Buffer;
  view!: DataView;

  constructor() {
    this.#use(Buffer.allocUnsafeSlow(FIRST_SIZE));
  }

  #use(buffer: Buffer): void {
    this.buffer = buffer;
    this.view = new DataView(buffer.buffer);
  }

  /** Makes room for `size` more bytes, and some slack. `used` bytes are kept. */
  reserve(size: number, used = this.length): void {
    const needed = this.length + size + SLACK;
    if (needed > this.buffer.length) this.#grow(needed, used);
  }

  #grow(needed: number, used: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(needed, this.buffer.length * 2));
    this.buffer.copy(larger, 0, 0, used);
    this.#use(larger);
  }

  clear(): void {
    this.length = 0;
    if (this.buffer.length > KEPT_SIZE) this.#use(Buffer.allocUnsafeSlow(FIRST_SIZE));
  }

  /** Any text, as it is. */
  raw(text: string, at: number): number {
    return at + this.buffer.write(text, at);
  }

  ascii(text: string, at: number): number {
    const { buffer } = this;
    for (let index = 0, { length } = text; index < length; index++) buffer[at++] = text.charCodeAt(index);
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

  /** It moves numbers, as a piece does. On a line of five fields, that loop is 5% faster than the engine's call. */
  copy(source: DataView, start: number, end: number, at: number): number {
    const { view } = this;
    let from = start;
    let to = at;
    if (end - start > LONGEST_LOOP) this.buffer.set(new Uint8Array(source.buffer, start, end - start), at);
    else {
      for (; from + 8 <= end; from += 8, to += 8) view.setFloat64(to, source.getFloat64(from, true), true);
      view.setInt32(to, source.getInt32(from, true), true);
      view.setInt32(to + 4, source.getInt32(from + 4, true), true);
    }
    return at + end - start;
  }

  /** A key, with the comma before it and the colon after it. */
  key(name: string, at: number): number {
    this.buffer[at] = COMMA;
    const end = this.string(name, at + 1);
    this.buffer[end] = COLON;
    return end + 1;
  }

  scalar(value: Scalar, at: number): number {
    if (typeof value === 'string') return this.string(value, at);
    if (typeof value !== 'number') return this.piece(value === null ? NULL : value ? TRUE : FALSE, at);
    const end = writeShortNumber(this.view, value, at);
    // A template would put the text into V8's cache of numbers, and take up to twice as long for one that is new.
    return end < 0 ? this.ascii(JSON.stringify(value), at) : end;
  }

  string(text: string, at: number): number {
    return writeString(this.buffer, this.view, text, at);
  }
}
