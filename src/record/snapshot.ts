import type { Fields } from '../support/kinds.js';
import { isPlain, put, reasonOf } from '../support/kinds.js';
import { isFunction } from '../support/options.js';
import { boundText } from './cut.js';
import { plainView } from './exotic.js';
import { freeKey, isReserved } from './header.js';
import type { Limits } from './limits.js';
import { type Place, REDACTED, type Redactor } from './redaction.js';

/** How values are copied into records. A change of configuration makes a new one. */
export interface Policy {
  limits: Limits;
  redactor?: Redactor | undefined;
}

/** Undefined where nothing is redacted; null where this very value is. */
export type At = Place | null | undefined;

// What a key or an item is charged besides its text: punctuation, or the digits of a number.
const SLOT = 8;

/** Copies the values of one call: as JSON values, redacted, and within one budget of characters. */
export class Snapshot {
  /** What is left of the budget. */
  left: number;
  readonly top: At;
  readonly #limits: Limits;
  readonly #redactor: Redactor | undefined;
  // Nested values leave the last tenth to the top level, so one huge field does not cost the others.
  readonly #reserve: number;
  readonly #ancestors: object[] = [];

  constructor(policy: Policy, budget: number) {
    this.left = budget;
    this.top = policy.redactor?.top;
    this.#limits = policy.limits;
    this.#redactor = policy.redactor;
    this.#reserve = budget / 10;
  }

  enter(at: At, key: string): At {
    return at && this.#redactor?.enter(at, key);
  }

  /** Copies the keys of `source` to the top level of a record. */
  addFields(record: Fields, source: Fields): void {
    this.#ancestors.push(source);
    try {
      this.#copyKeys(source, record, this.top, 0);
    } catch (error) {
      record['…'] = this.unreadable(error);
    }
    this.#ancestors.pop();
  }

  /** Copies an Error to the field `error`. What stood there is kept beside it. */
  addError(record: Fields, error: unknown): void {
    if (Object.hasOwn(record, 'error')) record[freeKey('error', record)] = record.error;
    record.error = this.read([error], 0, this.enter(this.top, 'error'));
  }

  /** The copy of `holder[key]`. What cannot be read spoils only its own place. */
  read(holder: object, key: string | number, at: At, depth = 1): unknown {
    if (at === null) return REDACTED;
    const height = this.#ancestors.length;
    try {
      return this.#copy((holder as Fields)[key], at, depth);
    } catch (error) {
      this.#ancestors.length = height;
      return this.unreadable(error);
    }
  }

  unreadable(error: unknown): string {
    return `[unreadable: ${this.#text(reasonOf(error))}]`;
  }

  #text(text: string): string {
    const max = this.#limits.string;
    if (!this.#redactor && text.length <= max && text.length <= this.left - this.#reserve) {
      this.left -= text.length;
      return text;
    }
    const room = Math.floor(Math.min(max, Math.max(this.left - this.#reserve, Math.min(this.left, 200), 0)));
    const copy = boundText(text, room, this.#redactor);
    // Masking may leave little of a long text, but all of it was searched.
    this.left -= Math.max(copy.length, Math.min(text.length, room));
    return copy;
  }

  #copy(value: unknown, at: At, depth: number): unknown {
    if (typeof value === 'string') return this.#text(value);
    if (typeof value === 'number') {
      if ((value | 0) !== value) this.left -= 16;
      return Number.isFinite(value) ? value || 0 : `${value}`;
    }
    if (typeof value === 'boolean' || value === null || value === undefined) return value;

    const ancestors = this.#ancestors;
    if (ancestors.includes(value)) return '[circular]';
    const tooDeep = depth > this.#limits.depth;
    let view: unknown = value;
    if (!(Array.isArray(value) || isPlain(value)) || isFunction((value as Fields).toJSON)) {
      view = plainView(value, this.#limits.breadth);
      if (typeof view !== 'object' || view === null) return this.#copy(view, at, depth);
      if (tooDeep) this.#chargeUnused(Object.keys(view).length);
    }
    if (tooDeep) return '[cut: too deep]';

    ancestors.push(value);
    const copy = Array.isArray(view)
      ? this.#copyItems(view, at, depth)
      : this.#copyKeys(view as Fields, {}, at, depth);
    ancestors.pop();
    return copy;
  }

  /** Listing keys is work even where they are cut. Charging it bounds a huge object that is met many times. */
  #chargeUnused(keys: number): void {
    this.left = Math.max(this.left - keys * SLOT, Math.min(this.left, this.#reserve));
  }

  #copyItems(source: unknown[], at: At, depth: number): unknown[] {
    const copy: unknown[] = [];
    const length = source.length;
    const max = Math.min(length, this.#limits.breadth);
    while (copy.length < max && this.left > this.#reserve) {
      this.left -= SLOT;
      copy.push(this.read(source, copy.length, at && this.enter(at, `${copy.length}`), depth + 1) ?? null);
    }
    if (copy.length < length) copy.push(`[cut ${length - copy.length} items]`);
    return copy;
  }

  #copyKeys(source: Fields, target: Fields, at: At, depth: number): Fields {
    const floor = depth > 0 ? this.#reserve : 0;
    let room = this.#limits.breadth;
    let cut = 0;
    for (const key in source) {
      // Inside for-in, V8 makes this form of the check free, and `Object.hasOwn` not.
      if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
      if (room-- <= 0 || this.left <= floor) {
        cut++;
        continue;
      }
      let name = this.#text(key);
      if (name !== key ? Object.hasOwn(target, name) : depth === 0 && isReserved(key)) {
        name = name === key ? freeKey(key, source, target) : `${name}#${room}`;
      }
      this.left -= SLOT;
      const value = this.read(source, key, at && this.enter(at, key), depth + 1);
      if (value !== undefined) put(target, name, value);
    }
    if (cut > 0) {
      target['…'] = `[cut ${cut} keys]`;
      this.#chargeUnused(cut);
    }
    return target;
  }
}
