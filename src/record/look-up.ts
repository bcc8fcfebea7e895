import { type Fields, isPlain, put, tagOf, unreadable } from '../support/kinds.js';
import { isObject } from '../support/options.js';
import { has } from './arguments.js';
import type { Draft } from './draft.js';
import { errorIn } from './errors.js';
import { isReserved } from './header.js';
import { REDACTED } from './redaction.js';
import type { Name } from './template.js';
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

  const error = errorIn(context);
  const keys = [key];
  let place = walk.enter(error && key !== 'error' ? walk.enter(walk.top, 'error') : walk.top, key);
  let value: unknown;
  let inError = !!error;
  try {
    value = error && key === 'error' ? error : memberOf(context, key, walk);
    for (const next of path) {
      if (!isObject(value)) break;
      if (!has(value, next)) return undefined;
      inError ||= !!errorIn(value);
      place = walk.enter(place, next);
      keys.push(next);
      value = memberOf(value, next, walk);
    }
    value = walk.copy(value, place, inError);
  } catch (thrown) {
    value = walk.copy(unreadable(thrown), place, inError);
  }
  if (!plain && !error && value !== undefined) {
    if (isReserved(key)) walk.displaced = within(walk.displaced, keys, value) as Fields;
    else draft.set(key, within(draft.get(key), keys.slice(1), value));
  }
  return { value, length: keys.join('.').length };
}
