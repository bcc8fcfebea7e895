import { attempt, type Fields, isPlain, unreadable } from '../support/kinds.js';
import { isFunction, isObject, isString } from '../support/options.js';
import { wellFormed } from '../support/strings.js';
import { boundText } from './cut.js';
import { type Builder, type Draft, ObjectDraft, setBeside } from './draft.js';
import { errorIn, withoutCredentials } from './errors.js';
import { freeKey, isReserved } from './header.js';
import { HiddenTexts } from './hidden-texts.js';
import { inspected, withoutPairs } from './inspection.js';
import { type Limits, longestMessage } from './limits.js';
import { type Place, REDACTED, type Redactor } from './redaction.js';
import type { Serializers } from './serializers.js';
import { textOf } from './text.js';
import { viewOf } from './views.js';

/** How values get into records. A change of configuration makes a new one. */
export interface Policy {
  limits: Limits;
  redactor?: Redactor | undefined;
  serializers?: Serializers | undefined;
  template?: boolean | undefined;
}

type Key = string | number;

/** What a key or an item is charged besides its text: punctuation, or the digits of a number. */
const SLOT = 8;
/** What a number with a fraction is charged besides. */
const LONG_NUMBER = 16;
/** A string keeps this much of itself as long as any of the budget is left. */
const SHORT_STRING = 200;
const COPIES = new ObjectDraft();

let spare: Walk | undefined;

/** Arrays and plain objects are their own views. */
const isData = (value: unknown): value is Fields =>
  (Array.isArray(value) ? value.constructor === Array : isPlain(value)) &&
  !isFunction((value as Fields).toJSON);

/**
 * The one set of rules for values. It turns those of a call into JSON values, redacted and within one budget of
 * characters, and gives them to a builder, which makes objects or bytes of them.
 *
 * A value goes under `key` in `holder`. Its `place` is what the redaction rules know of it, if there are any.
 */
export class Walk {
  /** What is left of the budget. */
  left = 0;
  /** The name of the record. It chooses the part of a contract that applies. */
  name: string | undefined;
  /** Where the redaction rules start. */
  top: Place | undefined;
  /** Fields whose keys the header has. They wait for `finish`, when it is known which keys are free. */
  displaced: Fields | undefined;
  // Nested values leave the last tenth to the top level, so one huge field does not cost the others.
  #reserve = 0;
  /** The longest string that needs neither a cut nor a search for secrets. */
  readonly #untouched: number;
  /** The objects that the walk is inside, from the context down. The rest is empty, so as to keep nothing alive. */
  readonly #ancestors: unknown[] = [undefined, undefined, undefined, undefined];
  #depth = 1;
  /** Whether the walk is inside an Error, where nobody chose what is logged. */
  #inError = false;
  /** The values that were hidden inside Errors. */
  #hidden: HiddenTexts | undefined;
  #scout: Walk | undefined;

  private constructor(readonly policy: Policy) {
    this.#untouched = policy.redactor?.masks ? -1 : policy.limits.string;
  }

  static start(policy: Policy, budget: number, name?: string): Walk {
    const walk = spare?.policy === policy ? spare : new Walk(policy);
    if (walk === spare) spare = undefined;
    walk.left = budget;
    walk.name = name;
    walk.top = policy.redactor?.topOf(name);
    walk.#reserve = (budget / 10) | 0;
    return walk;
  }

  /** Leaves a walk that has come to its end for the next record. A new one costs 5 to 10% of a short line. */
  release(): void {
    this.displaced = this.#hidden = this.#scout = undefined;
    spare = this;
  }

  enter(place: Place | undefined, key: Key): Place | undefined {
    return place && this.policy.redactor?.enter(place, key);
  }

  /** Gives a record the keys of `source`. */
  addFields(draft: Draft, source: Fields): void {
    this.#ancestors[0] = source;
    try {
      this.#keys(draft, draft.top, this.screen(source), this.top);
    } catch (error) {
      draft.set('…', this.#text(unreadable(error)));
    }
    this.#ancestors[0] = undefined;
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
  copy(value: unknown, place = this.top, inError = this.#inError): unknown {
    const holder: Fields = {};
    const wasInError = this.#inError;
    this.#inError = inError;
    this.write(COPIES, holder, 'value', value, place);
    this.#inError = wasInError;
    return holder.value;
  }

  /** What cannot be read spoils only its own place. */
  write<Holder>(out: Builder<Holder>, holder: Holder, key: string, value: unknown, place?: Place): void {
    try {
      if (place?.hides) this.#hide(out, holder, key, () => value, place);
      else this.#value(out, holder, key, value, place);
    } catch (error) {
      out.put(holder, key, this.#text(unreadable(error)));
    }
  }

  /** An object or array, less the secrets that only its shape gives away. */
  screen<Value extends object>(value: Value): Value {
    const copy = this.policy.redactor?.screen?.(value);
    if (copy && this.#inError)
      for (const [key, member] of Object.entries(value))
        if (member !== (copy as Fields)[key]) this.#remember(member);
    return copy ?? value;
  }

  /** A text less the values that were hidden inside Errors. */
  withoutHidden(text: string): string {
    return this.#hidden ? this.#hidden.removeFrom(text) : text;
  }

  /** Charges the budget for a string, and cuts and masks it if need be. */
  #text(text: string): string {
    if (text.length > this.#untouched || text.length > this.left - this.#reserve)
      return this.#boundText(text);
    this.left -= text.length;
    return text;
  }

  #boundText(text: string): string {
    const { limits, redactor } = this.policy;
    const room = Math.min(
      limits.string,
      Math.max(this.left - this.#reserve, Math.min(this.left, SHORT_STRING), 0),
    );
    const copy = boundText(text, room, redactor);
    // Masking may leave little of a long text, but all of it was searched.
    this.left -= Math.max(copy.length, Math.min(text.length, room));
    return copy;
  }

  #value<Holder>(
    out: Builder<Holder>,
    holder: Holder,
    key: Key,
    value: unknown,
    place: Place | undefined,
  ): void {
    if (typeof value === 'string')
      out.put(holder, key, this.#inError ? withoutCredentials(this.#text(value)) : this.#text(value));
    else if (typeof value === 'number') {
      if ((value | 0) !== value) this.left -= LONG_NUMBER;
      out.put(holder, key, Number.isFinite(value) ? value || 0 : `${value}`);
    } else if (typeof value === 'boolean' || value === null) out.put(holder, key, value);
    else if (value === undefined) {
      if (typeof key === 'number') out.put(holder, key, null);
    } else if (this.#isAncestor(value)) out.put(holder, key, '[circular]');
    else if (!this.#inError && isData(value)) this.#members(out, holder, key, value, value, place);
    else this.#instance(out, holder, key, value, place);
  }

  #isAncestor(value: unknown): boolean {
    for (let depth = 0; depth < this.#depth; depth++) if (this.#ancestors[depth] === value) return true;
    return false;
  }

  /** Anything that is not plain data. */
  #instance<Holder>(
    out: Builder<Holder>,
    holder: Holder,
    key: Key,
    given: unknown,
    place: Place | undefined,
  ): void {
    const { limits, serializers } = this.policy;
    const serialize = (value: unknown) => (serializers ? serializers.apply(errorIn(value) ?? value) : value);
    const value = serialize(given);
    const inspect = (instance: Fields) => this.#inspect(instance, place);
    const view = viewOf(value, { breadth: limits.breadth, inError: this.#inError, serialize, inspect });
    if (!isObject(view)) this.#value(out, holder, key, view, place);
    else if (errorIn(given) || (value !== given && errorIn(value)))
      this.#error(out, holder, key, given, view, place);
    else this.#members(out, holder, key, given, view, place);
  }

  #error<Holder>(
    out: Builder<Holder>,
    holder: Holder,
    key: Key,
    error: unknown,
    view: Fields,
    given: Place | undefined,
  ): void {
    const { redactor } = this.policy;
    const place = given?.listing?.showsErrors ? redactor?.withoutListing(given) : given;
    const wasInError = this.#inError;
    const mayHide = redactor && !wasInError;
    this.#inError = true;
    try {
      if (!mayHide && isString(view.message ?? '')) this.#members(out, holder, key, error, view, place);
      else {
        // The message comes first, and what it must not quote is known only at the end.
        const copy = this.#copyMembers(error, view, place);
        if (isObject(copy)) {
          if (copy.message !== undefined) copy.message = textOf(copy.message);
          if (mayHide) this.#hidden?.removeFromAll(copy);
          out.putCopy(holder, key, copy);
        } else out.put(holder, key, copy as string);
      }
    } finally {
      this.#inError = wasInError;
    }
  }

  /** An instance as it shows itself to the console, less what the rules hide. */
  #inspect(instance: Fields, given: Place | undefined): unknown {
    const { limits, redactor } = this.policy;
    if (this.#depth > limits.depth) return '[cut: too deep]';
    // Where a contract has no object, it lists the text, and not the keys that the text was made of.
    const place = given?.listing?.hasFields ? given : given && redactor?.withoutListing(given);
    this.#ancestors[this.#depth++] = instance;
    let shown: unknown;
    try {
      shown = inspected(instance, (part) => this.copy(part, place));
    } finally {
      this.#ancestors[--this.#depth] = undefined;
    }
    if (!place || !isString(shown)) return shown;
    // Another walk looks for hidden values, since what it reads is not logged and must not cost the record's budget.
    this.#scout ??= walkFor(this.policy);
    this.#scout.copy({ ...instance }, place, true);
    const ruled = redactor?.withoutListing(place);
    return withoutPairs(this.#scout.withoutHidden(shown), (key) => !!this.enter(ruled, key)?.hides);
  }

  #hide<Holder>(out: Builder<Holder>, holder: Holder, key: Key, read: () => unknown, place: Place): void {
    if (place.report || this.#inError) {
      const value = attempt(read);
      // A contract cannot list a field that no record holds.
      if (place.report && value === undefined) return;
      place.report?.();
      if (this.#inError) this.#remember(value);
    }
    out.put(holder, key, REDACTED);
  }

  #remember(value: unknown): void {
    this.#hidden ??= hiddenTextsFor(this.policy.limits);
    this.#hidden.add(value);
  }

  /** The keys or items of `view`, which stands for `value`. */
  #members<Holder>(
    out: Builder<Holder>,
    holder: Holder,
    key: Key,
    value: unknown,
    view: Fields,
    place: Place | undefined,
  ): void {
    const depth = this.#depth;
    if (depth > this.policy.limits.depth) {
      if (view !== value) this.#chargeUnused(Object.keys(view).length);
      out.put(holder, key, '[cut: too deep]');
      return;
    }
    const isList = Array.isArray(view);
    if (isList && out.wantsCopy?.(view)) {
      out.putCopy(holder, key, this.#copyMembers(value, view, place) as object);
      return;
    }
    const inner = out.open(holder, key, isList);
    this.#ancestors[depth] = value;
    this.#depth = depth + 1;
    try {
      const source = place ? this.screen(view) : view;
      if (isList) this.#items(out, inner, source as unknown as unknown[], place);
      else this.#keys(out, inner, source, place);
      out.close(inner, isList);
    } catch (error) {
      out.drop(inner, key);
      throw error;
    } finally {
      this.#ancestors[depth] = undefined;
      this.#depth = depth;
    }
  }

  #copyMembers(value: unknown, view: Fields, place: Place | undefined): unknown {
    const holder: Fields = {};
    this.#members(COPIES, holder, 'copy', value, view, place);
    return holder.copy;
  }

  /** Listing keys is work even where they are cut. Charging it bounds a huge object that is met many times. */
  #chargeUnused(keys: number): void {
    this.left = Math.max(this.left - keys * SLOT, Math.min(this.left, this.#reserve));
  }

  #items<Holder>(out: Builder<Holder>, holder: Holder, source: unknown[], place: Place | undefined): void {
    const { length } = source;
    const max = Math.min(length, this.policy.limits.breadth);
    let index = 0;
    for (; index < max && this.left > this.#reserve; index++) {
      this.left -= SLOT;
      const below = this.enter(place, index);
      try {
        if (below?.hides) this.#hide(out, holder, index, reader(source, index), below);
        else this.#value(out, holder, index, source[index], below);
      } catch (error) {
        out.put(holder, index, this.#text(unreadable(error)));
      }
    }
    if (index < length) out.put(holder, index, `[cut ${length - index} items]`);
  }

  #keys<Holder>(out: Builder<Holder>, holder: Holder, source: Fields, place: Place | undefined): void {
    const isTop = this.#depth === 1;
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
      if (isDisplaced) {
        this.#displace(source, key);
        continue;
      }
      let name = this.#text(key);
      if (!out.knows(name)) name = wellFormed(name);
      // Keys that were cut or masked may have become the same.
      if (name !== key) {
        altered ??= {};
        while (Object.hasOwn(altered, name) || Object.hasOwn(source, name)) name += `#${room}`;
        altered[name] = true;
      }
      const below = this.enter(place, key);
      try {
        if (below?.hides) this.#hide(out, holder, name, reader(source, key), below);
        else this.#value(out, holder, name, source[key], below);
      } catch (error) {
        out.put(holder, name, this.#text(unreadable(error)));
      }
    }
    if (!cut) return;
    out.put(holder, Object.hasOwn(source, '…') ? freeKey('…', source) : '…', `[cut ${cut} keys]`);
    this.#chargeUnused(cut);
  }

  #displace(source: Fields, key: string): void {
    const ruled = this.enter(this.top, key);
    // A contract knows the field by the key that it will get.
    const place = this.top?.listing && !ruled?.hides ? this.enter(this.top, `${key}_`) : ruled;
    this.displaced ??= {};
    try {
      if (place?.hides) this.#hide(COPIES, this.displaced, key, reader(source, key), place);
      else this.#value(COPIES, this.displaced, key, source[key], place);
    } catch (error) {
      this.displaced[key] = this.#text(unreadable(error));
    }
  }
}

const reader = (source: object, key: Key) => () => (source as Record<Key, unknown>)[key];

/** Its values are read by a walk of their own, which hides nothing. */
export function hiddenTextsFor(limits: Limits): HiddenTexts {
  const unruled = Walk.start({ limits: { ...limits, string: limits.size, breadth: Infinity } }, limits.size);
  return new HiddenTexts(longestMessage(limits), (value) => unruled.copy(value));
}

/** The walk for the fields of a call, with what the message leaves of the record's size. */
export const walkFor = (policy: Policy, name?: string): Walk =>
  Walk.start(policy, policy.limits.size - longestMessage(policy.limits), name);
