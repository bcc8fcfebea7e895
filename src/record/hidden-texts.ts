import { type Fields, put } from '../support/kinds.js';
import { isObject, isString } from '../support/options.js';
import { boundText } from './cut.js';
import { REDACTED } from './redaction.js';

/** Shorter texts would match by chance. */
const MIN_LENGTH = 3;
/** How many characters may be searched for one record, counted once for each hidden text. */
const MAX_WORK = 100_000_000;

/** The strings and numbers inside a JSON value. */
export const textsOf = (value: unknown): string[] =>
  isObject(value)
    ? Object.values(value).flatMap(textsOf)
    : isString(value) || Number.isFinite(value)
      ? [`${value}`]
      : [];

/**
 * Values that the rules hid under their keys, and that other text may quote. A query builder repeats its
 * parameters in the message of its Error.
 */
export class HiddenTexts {
  readonly #texts = new Set<string>();
  #longestFirst: string[] | undefined;
  #work = 0;

  /** `copy` gives a value as JSON, with nothing hidden. A mark is longer than some texts, and `maxLength` limits the growth. */
  constructor(
    readonly maxLength: number,
    readonly copy: (value: unknown) => unknown,
  ) {}

  /** Takes the texts of a value, but for those that are `shown` anyway. */
  add(value: unknown, shown?: Set<string>): void {
    for (const text of textsOf(this.copy(value))) {
      if (text.length < MIN_LENGTH || REDACTED.includes(text) || shown?.has(text)) continue;
      this.#texts.add(text).add(JSON.stringify(text).slice(1, -1));
      this.#longestFirst = undefined;
    }
  }

  removeFrom(text: string): string {
    if (text.length < MIN_LENGTH) return text;
    this.#work += this.#texts.size * text.length;
    if (this.#work > MAX_WORK) return REDACTED;
    this.#longestFirst ??= [...this.#texts].sort((a, b) => b.length - a.length);
    const rest = this.#longestFirst.reduce((each, hidden) => each.replaceAll(hidden, REDACTED), text);
    return boundText(rest, Math.max(text.length, this.maxLength), undefined);
  }

  /** Changes each string inside a JSON object or array. */
  removeFromAll(copy: Fields): void {
    for (const [key, value] of Object.entries(copy)) {
      if (isString(value)) put(copy, key, this.removeFrom(value));
      else if (isObject(value)) this.removeFromAll(value);
    }
  }
}
