import { type Fields, isPlain, put, tagOf, unreadable } from '../support/kinds.js';
import { isObject } from '../support/options.js';
import { has } from './arguments.js';
import { type Draft, setBeside } from './draft.js';
import { errorIn } from './errors.js';
import { isReserved } from './header.js';
import type { Name } from './placeholders.js';
import { type Place, REDACTED } from './redaction.js';
import type { Walk } from './walk.js';

/** What a name leads to. */
export interface Found {
  value: unknown;
  /** The characters of as much of the name as led there. */
  length: number;
}

/** `value` at a path inside a copy of `outer`. The objects on the way may be bound fields, which records share. */
function within(outer: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const copy = isPlain(outer) ? { ...outer } : {};
  put(copy, key, within(Object.hasOwn(copy, key) && copy[key], rest, value));
  return copy;
}

/** A member of an object, less a URL's password, which the record does not show either. */
function memberOf(holder: Fields, key: string, walk: Walk): unknown {
  if ((key === 'href' || key === 'password') && tagOf(holder) === 'URL' && holder.password)
    return key === 'href' ? holder : REDACTED;
  return walk.screen(holder)[key];
}

/** The value that the record has so far for a field. One whose key the header has is still waiting in the walk. */
export const fieldOf = (draft: Draft, walk: Walk, key: string): unknown =>
  isReserved(key) ? walk.displaced?.[key] : draft.get(key);

/** The keys for which `fieldOf` has a value. */
export const keysOf = (draft: Draft, { displaced }: Walk): string[] =>
  displaced ? [...draft.keys(), ...Object.keys(displaced)] : draft.keys();

/** Follows a name into `field`, the record's own copy of the name's key. Nothing if the name leads nowhere. */
export function lookUpInField(field: unknown, { key, path }: Name): Found | undefined {
  const found = { value: field, length: key.length };
  for (const next of path) {
    if (!isObject(found.value)) break;
    if (!Object.hasOwn(found.value, next)) return undefined;
    found.value = found.value[next];
    found.length += 1 + next.length;
  }
  return found;
}

/** An Error that a name leads through. */
interface Passed {
  error: Error;
  place: Place | undefined;
  /** How many keys of the name lead to it. */
  depth: number;
}

/** What a rule hides in an Error is hidden in its message and stack too, so a part is taken from a copy of the whole. */
function partOfError({ error, place, depth }: Passed, keys: string[], walk: Walk): unknown {
  const name = { key: '', path: keys.slice(depth) };
  return lookUpInField(walk.copy(error, place), name)?.value;
}

/** Follows a name into an argument. An instance gives the record this value and no other. */
export function lookUp(
  context: Fields,
  plain: boolean,
  { key, path }: Name,
  draft: Draft,
  walk: Walk,
): Found | undefined {
  // The record has the value already, and a getter is read once.
  const known = plain && path.length === 0 ? fieldOf(draft, walk, key) : undefined;
  if (known !== undefined) return { value: known, length: key.length };

  const { serializers, redactor } = walk.policy;
  const error = errorIn(context);
  const keys = error && key === 'error' ? [key] : [];
  let place = error ? walk.enter(walk.top, 'error') : walk.top;
  let value: unknown = keys.length > 0 ? error : context;
  let passed: Passed | undefined;
  try {
    for (const next of keys.length > 0 ? path : [key, ...path]) {
      // A name reaches no more of an instance than the application's serializer shows.
      const holder = serializers && isObject(value) ? serializers.apply(value) : value;
      if (!isObject(holder) && keys.length > 0) break;
      if (!has(holder, next)) return undefined;
      const inner = errorIn(value);
      if (inner) passed ??= { error: inner, place, depth: keys.length };
      place = walk.enter(place, next);
      keys.push(next);
      value = memberOf(holder, next, walk);
    }
    value = (redactor && passed && partOfError(passed, keys, walk)) ?? walk.copy(value, place, !!passed);
  } catch (thrown) {
    value = walk.copy(unreadable(thrown), place, !!passed);
  }
  if (!plain && !error && value !== undefined) {
    if (isReserved(key)) walk.displaced = within(walk.displaced, keys, value) as Fields;
    // A second Error of the call may have that key already.
    else if (/^error_+$/.test(key) && draft.get(key) !== undefined)
      setBeside(draft, key, within(undefined, keys.slice(1), value));
    else draft.set(key, within(draft.get(key), keys.slice(1), value));
  }
  return { value, length: keys.join('.').length };
}
