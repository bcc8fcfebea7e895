import { type Fields, put } from '../support/kinds.js';
import { isObject, isString } from '../support/options.js';
import { boundText } from './cut.js';
import { withoutCredentials } from './errors.js';
import { REDACTED } from './redaction.js';

/** Shorter texts would match by chance. */
const MIN_LENGTH = 3;
/** A longer text is known by its start, since its quotation may have been cut. */
const HEAD_LENGTH = 200;
/** How many look-ups one record may take. After that, a text is hidden from its first doubtful place on. */
const MAX_LOOK_UPS = 1_000_000;

/** The strings and numbers inside a JSON value. */
export const textsOf = (value: unknown): string[] =>
  isObject(value)
    ? Object.values(value).flatMap(textsOf)
    : isString(value) || Number.isFinite(value)
      ? [`${value}`]
      : [];

/**
 * Values that the rules hid under their keys, and that other text may quote. A query builder repeats its
 * parameters in the message of its Error, and a bulk insert has thousands.
 */
export class HiddenTexts {
  /** By the start of each text, its whole length. */
  readonly #lengths = new Map<string, number>();
  /** By their first character, the lengths of those starts, the longest first. */
  readonly #headLengths = new Map<string, number[]>();
  #lookUps = 0;

  /** `copy` gives a value as JSON, with nothing hidden. A mark is longer than some texts, and `maxLength` limits the growth. */
  constructor(
    readonly maxLength: number,
    readonly copy: (value: unknown) => unknown,
  ) {}

  /** Takes the texts of a value, but for those that are `shown` anyway. */
  add(value: unknown, shown?: Set<string>): void {
    for (const text of textsOf(this.copy(value))) {
      if (text.length < MIN_LENGTH || REDACTED.includes(text) || shown?.has(text)) continue;
      for (const spelling of [text, JSON.stringify(text).slice(1, -1), withoutCredentials(text)])
        this.#addText(spelling);
    }
  }

  #addText(text: string): void {
    const head = text.slice(0, HEAD_LENGTH);
    this.#lengths.set(head, Math.max(text.length, this.#lengths.get(head) ?? 0));
    const known = this.#headLengths.get(head.charAt(0)) ?? [];
    if (!known.includes(head.length))
      this.#headLengths.set(
        head.charAt(0),
        [...known, head.length].sort((a, b) => b - a),
      );
  }

  /** The length of the hidden text that starts at this place, or 0. */
  #lengthAt(text: string, at: number): number {
    for (const headLength of this.#headLengths.get(text.charAt(at)) ?? []) {
      if (++this.#lookUps > MAX_LOOK_UPS) return Infinity;
      const length = this.#lengths.get(text.slice(at, at + headLength));
      if (length) return length;
    }
    return 0;
  }

  removeFrom(text: string): string {
    let rest = '';
    let done = 0;
    for (let at = 0; at < text.length; at++) {
      const length = this.#lengthAt(text, at);
      // Two texts may overlap, so the search goes on inside a match.
      if (length > 0 && at >= done) rest += text.slice(done, at) + REDACTED;
      if (length > 0) done = Math.max(done, at + length);
      if (done >= text.length) break;
    }
    return boundText(rest + text.slice(done), Math.max(text.length, this.maxLength), undefined);
  }

  /** Changes each string inside a JSON object or array. */
  removeFromAll(copy: Fields): void {
    for (const [key, value] of Object.entries(copy)) {
      if (isString(value)) put(copy, key, this.removeFrom(value));
      else if (isObject(value)) this.removeFromAll(value);
    }
  }
}
