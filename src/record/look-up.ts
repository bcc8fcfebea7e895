import { type Fields, isPlain, put, unreadable } from '../support/kinds.js';
import { isObject } from '../support/options.js';
import { has } from './arguments.js';
import type { Draft } from './draft.js';
import { errorIn } from './errors.js';
import { isReserved } from './header.js';
import type { Name } from './template.js';
import type { Walk } from './walk.js';

/** `value` at a path inside a copy of `outer`. The objects on the way may be bound fields, which records share. */
function within(outer: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const copy = isPlain(outer) ? { ...outer } : {};
  put(copy, key, within(Object.hasOwn(copy, key) && copy[key], rest, value));
  return copy;
}

/**
 * The value at a name in a context, and the length of as much of the name as led to it; nothing if the name leads
 * nowhere. An instance gives the record this value and no other.
 */
export function lookUp(
  context: Fields,
  plain: boolean,
  name: Name,
  draft: Draft,
  walk: Walk,
): [value: unknown, length: number] | undefined {
  const key = name[0];
  // The record has the value already, and a getter is read once.
  const known =
    plain && name.length === 1 ? (isReserved(key) ? walk.displaced?.[key] : draft.get(key)) : undefined;
  if (known !== undefined) return [known, key.length];

  const error = errorIn(context);
  const keys = [key];
  let place = walk.enter(error && key !== 'error' ? walk.enter(walk.top, 'error') : walk.top, key);
  let value: unknown;
  let inError = !!error;
  try {
    value = error && key === 'error' ? error : walk.screen(context)[key];
    for (const next of name.slice(1)) {
      if (!isObject(value)) break;
      if (!has(value, next)) return undefined;
      inError ||= !!errorIn(value);
      place = walk.enter(place, next);
      keys.push(next);
      value = walk.screen(value)[next];
    }
    value = walk.copy(value, place, inError);
  } catch (thrown) {
    value = walk.copy(unreadable(thrown), place, inError);
  }
  if (!plain && !error && value !== undefined) {
    if (isReserved(key)) walk.displaced = within(walk.displaced, keys, value) as Fields;
    else draft.set(key, within(draft.get(key), keys.slice(1), value));
  }
  return [value, keys.join('.').length];
}
