import { looksLikeRecord, type Place } from './entry.js';
import { isLogValue } from './envelopes.js';
import type { Line } from './lines.js';
import { parse, skipSpace } from './scan.js';

const LIKE_JSON = /^\s*(["{}[\],:\d-]|true|false|null|$)/;

/** A value that is gathered from several lines, or out of an array. It counts brackets, and leaves the rest to JSON.parse. */
export class Block {
  readonly start: Place;
  /** Empty once it has passed the limit. */
  text = '';
  size = 0;
  readonly #max: number;
  readonly #indent: number;
  #isIndented = false;
  #depth = 0;
  #inString = false;
  #escaped = false;

  constructor(start: Place, indent: number, max: number) {
    this.start = start;
    this.#indent = indent;
    this.#max = max;
  }

  /** Whether a line starts something else, which shows that this value was cut off. No line is then read twice. */
  isEndedBy({ text, column }: Line): boolean {
    if (column !== undefined) return false;
    const indent = skipSpace(text, 0);
    this.#isIndented ||= indent > this.#indent && indent < text.length;
    if (indent > this.#indent) return false;
    // The items of an array need not be indented, and their commas tell them from JSON lines.
    if (this.text === '[\n' && text.endsWith('},')) return false;
    if (text[indent] !== '{') return !LIKE_JSON.test(text) || text.startsWith('"{\\"', indent);
    return this.#isIndented || looksLikeRecord(text) || isLogValue(parse(text));
  }

  /** Takes a line. Returns where the value ends in it, or -1. */
  take({ text, more }: Line): number {
    let end = -1;
    for (let at = 0; at < text.length && end < 0; at++) {
      const character = text[at];
      if (this.#escaped) this.#escaped = false;
      else if (character === '"') this.#inString = !this.#inString;
      else if (this.#inString) this.#escaped = character === '\\';
      else if (character === '{' || character === '[') this.#depth++;
      else if ((character === '}' || character === ']') && --this.#depth === 0) end = at + 1;
    }
    const part = end >= 0 ? text.slice(0, end) : text + (more ? '' : '\n');
    // No string goes on past its line.
    if (!more) this.#inString = this.#escaped = false;
    this.size += part.length;
    this.text = this.size > this.#max ? '' : this.text + part;
    return end;
  }
}
