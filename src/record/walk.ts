import { type Fields, isPlain, unreadable } from '../support/kinds.js';
import { isFunction, isObject } from '../support/options.js';
import { boundText } from './cut.js';
import { type Draft, ObjectDraft, type Output, setBeside } from './draft.js';
import { errorIn, withoutCredentials } from './errors.js';
import { isReserved } from './header.js';
import { type Limits, longestMessage } from './limits.js';
import { HIDDEN, type Place, REDACTED, type Redactor } from './redaction.js';
import { viewOf } from './views.js';

/** How values get into records. A change of configuration makes a new one. */
export interface Policy {
  limits: Limits;
  redactor?: Redactor | undefined;
  template?: boolean | undefined;
}

// What a key or an item is charged besides its text: punctuation, or the digits of a number.
const SLOT = 8;
const COPIES = new ObjectDraft();

/** An object or array that the walk is inside. The outermost is the context, or nothing. */
interface Inside {
  value: unknown;
  outer: Inside | undefined;
  /** Whether it is an Error or part of one, where nobody chose what is logged. */
  inError: boolean | undefined;
}

const atTop = (value?: unknown, inError?: boolean): Inside => ({
  value,
  outer: undefined,
  inError,
});

/**
 * The one set of rules for values. It turns those of a call into JSON values, redacted and within one budget of
 * characters, and puts them into an output, which makes objects or bytes of them.
 */
export class Walk {
  /** What is left of the budget. */
  left: number;
  /** Where the redaction rules start, if there are any. */
  readonly top: Place | undefined;
  /** Fields whose keys the header has. They wait for `finish`, when it is known which keys are free. */
  displaced: Fields | undefined;
  // Nested values leave the last tenth to the top level, so one huge field does not cost the others.
  readonly #reserve: number;

  constructor(
    readonly policy: Policy,
    budget: number,
  ) {
    this.left = budget;
    this.top = policy.redactor?.top;
    this.#reserve = (budget / 10) | 0;
  }

  enter(place: Place | undefined, key: string): Place | undefined {
    return place && this.policy.redactor?.enter(place, key);
  }

  /** Gives a record the keys of `source`. */
  addFields(draft: Draft, source: Fields): void {
    try {
      this.#keys(draft, draft.top, this.screen(source), this.top, atTop(source));
    } catch (error) {
      draft.set('…', this.#text(unreadable(error)));
    }
  }

  /** Gives a record a field of Cologne's own, such as `error`. What stood there is kept beside it. */
  addOwn(draft: Draft, key: string, value: unknown): void {
    const earlier = draft.get(key);
    if (earlier !== undefined) setBeside(draft, key, earlier);
    this.write(draft, draft.top, key, value, this.enter(this.top, key));
  }

  finish(draft: Draft): void {
    if (this.displaced)
      for (const [key, value] of Object.entries(this.displaced)) setBeside(draft, key, value);
  }

  /** A value as a record would hold it. */
  copy(value: unknown, place = this.top, inError?: boolean): unknown {
    const holder: Fields = {};
    this.write(COPIES, holder, 'value', value, place, inError);
    return holder.value;
  }

  /** What cannot be read spoils only its own place. */
  write<Holder>(
    out: Output<Holder>,
    holder: Holder,
    key: string,
    value: unknown,
    place?: Place,
    inError?: boolean,
  ): void {
    try {
      this.#value(out, holder, key, value, place, atTop(undefined, inError));
    } catch (error) {
      out.put(holder, key, this.#text(unreadable(error)));
    }
  }

  /** An object or array, less the secrets that only its shape gives away. */
  screen<Value extends object>(value: Value): Value {
    return this.policy.redactor?.screen?.(value) ?? value;
  }

  #text(text: string): string {
    const { limits, redactor } = this.policy;
    if (!redactor?.masks && text.length <= limits.string && text.length <= this.left - this.#reserve) {
      this.left -= text.length;
      return text;
    }
    const room = Math.min(limits.string, Math.max(this.left - this.#reserve, Math.min(this.left, 200), 0));
    const copy = boundText(text, room, redactor);
    // Masking may leave little of a long text, but all of it was searched.
    this.left -= Math.max(copy.length, Math.min(text.length, room));
    return copy;
  }

  #value<Holder>(
    out: Output<Holder>,
    holder: Holder,
    key: string | number,
    value: unknown,
    place: Place | undefined,
    inside: Inside,
  ): void {
    if (place === HIDDEN) out.put(holder, key, REDACTED);
    else if (typeof value === 'string')
      out.put(holder, key, inside.inError ? withoutCredentials(this.#text(value)) : this.#text(value));
    else if (typeof value === 'number') {
      if ((value | 0) !== value) this.left -= 16;
      out.put(holder, key, Number.isFinite(value) ? value || 0 : `${value}`);
    } else if (typeof value === 'boolean' || value === null) out.put(holder, key, value);
    else if (value !== undefined) this.#other(out, holder, key, value, place, inside);
    else if (typeof key === 'number') out.put(holder, key, null);
  }

  #other<Holder>(
    out: Output<Holder>,
    holder: Holder,
    key: string | number,
    value: unknown,
    place: Place | undefined,
    inside: Inside,
  ): void {
    const { inError } = inside;
    let isCycle = false;
    let depth = 0;
    for (let each: Inside | undefined = inside; each; each = each.outer, depth++)
      isCycle ||= each.value === value;
    const isData =
      isCycle ||
      (!inError && (Array.isArray(value) || isPlain(value)) && !isFunction((value as Fields).toJSON));
    const view = isData ? value : viewOf(value, this.policy.limits.breadth, inError);
    if (isCycle) out.put(holder, key, '[circular]');
    else if (!isObject(view)) this.#value(out, holder, key, view, place, inside);
    else if (depth > this.policy.limits.depth) {
      if (!isData) this.#chargeUnused(Object.keys(view).length);
      out.put(holder, key, '[cut: too deep]');
    } else {
      const isList = Array.isArray(view);
      const inner = out.open(holder, key, isList);
      const here = {
        value,
        outer: inside,
        inError: inError || (!isData && !!errorIn(value)),
      };
      try {
        if (isList) this.#items(out, inner, this.screen(view), place, here);
        else this.#keys(out, inner, this.screen(view as Fields), place, here);
        out.close?.(inner, isList);
      } catch (error) {
        out.drop?.(inner, key);
        throw error;
      }
    }
  }

  /** Listing keys is work even where they are cut. Charging it bounds a huge object that is met many times. */
  #chargeUnused(keys: number): void {
    this.left = Math.max(this.left - keys * SLOT, Math.min(this.left, this.#reserve));
  }

  #items<Holder>(
    out: Output<Holder>,
    holder: Holder,
    source: unknown[],
    place: Place | undefined,
    inside: Inside,
  ): void {
    const { length } = source;
    const max = Math.min(length, this.policy.limits.breadth);
    let index = 0;
    for (; index < max && this.left > this.#reserve; index++) {
      this.left -= SLOT;
      const below = place && this.enter(place, `${index}`);
      try {
        this.#value(out, holder, index, below === HIDDEN || source[index], below, inside);
      } catch (error) {
        out.put(holder, index, this.#text(unreadable(error)));
      }
    }
    if (index < length) out.put(holder, index, `[cut ${length - index} items]`);
  }

  #keys<Holder>(
    out: Output<Holder>,
    holder: Holder,
    source: Fields,
    place: Place | undefined,
    inside: Inside,
  ): void {
    const isTop = !inside.outer;
    const floor = isTop ? 0 : this.#reserve;
    let room = this.policy.limits.breadth;
    let cut = 0;
    let altered: Fields | undefined;
    for (const key in source) {
      // Inside for-in, V8 makes this form of the check free, and `Object.hasOwn` not.
      if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
      const isDisplaced = isTop && isReserved(key);
      if ((!isDisplaced && room-- <= 0) || this.left <= floor) {
        cut++;
        continue;
      }
      this.left -= SLOT;
      let name = isDisplaced ? key : this.#text(key);
      // Keys that were cut or masked may have become the same.
      if (name !== key) {
        altered ??= {};
        while (Object.hasOwn(altered, name) || Object.hasOwn(source, name)) name += `#${room}`;
        altered[name] = true;
      }
      const below = this.enter(place, key);
      let target = out as Output<unknown>;
      let inner: unknown = holder;
      if (isDisplaced) {
        target = COPIES;
        inner = this.displaced ??= {};
      }
      try {
        this.#value(target, inner, name, below === HIDDEN || source[key], below, inside);
      } catch (error) {
        target.put(inner, name, this.#text(unreadable(error)));
      }
    }
    if (!cut) return;
    let mark = '…';
    while (Object.hasOwn(source, mark)) mark += '_';
    out.put(holder, mark, `[cut ${cut} keys]`);
    this.#chargeUnused(cut);
  }
}

/** The walk for the fields of a call, with what the message leaves of the record's size. */
export const walkFor = (policy: Policy): Walk =>
  new Walk(policy, policy.limits.size - longestMessage(policy.limits));
