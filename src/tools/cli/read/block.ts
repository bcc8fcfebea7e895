import { looksLikeRecord, type Place } from './entry.js';
import type { Line } from './lines.js';
import { skipSpace } from './scan.js';

const LIKE_JSON = /^\s*(["{}[\],:\d-]|true|false|null|$)/;

/** A value that is gathered from several lines, or out of an array. It counts brackets, and leaves the rest to JSON.parse. */
export class Block {
  readonly start: Place;
  /** Empty once it has passed the limit. */
  text = '';
  size = 0;
  deepest = 0;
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
    const indent = skipSpace(text, 0);
    if (column !== undefined) return false;
    this.#isIndented ||= indent > this.#indent && indent < text.length;
    if (indent > this.#indent) return false;
    return text[indent] === '{' ? this.#isIndented || looksLikeRecord(text) : !LIKE_JSON.test(text);
  }

  /** Takes a line from `from` on. Returns where the value ends in it, or -1. */
  take({ text, more }: Pick<Line, 'text' | 'more'>, from: number): number {
    let end = -1;
    for (let at = from; at < text.length && end < 0; at++) {
      const code = text.charCodeAt(at);
      if (this.#escaped) this.#escaped = false;
      else if (code === 34) this.#inString = !this.#inString;
      else if (this.#inString) this.#escaped = code === 92;
      else if (code === 123 || code === 91) this.deepest = Math.max(this.deepest, ++this.#depth);
      else if ((code === 125 || code === 93) && --this.#depth === 0) end = at + 1;
    }
    const part = end >= 0 ? text.slice(from, end) : text.slice(from) + (more ? '' : '\n');
    // No string goes on past its line.
    if (!more) this.#inString = this.#escaped = false;
    this.size += part.length;
    this.text = this.size > this.#max ? '' : this.text + part;
    return end;
  }
}
