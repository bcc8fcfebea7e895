import type { Fields } from '../support/kinds.js';
import { isPlain, kindOf, put } from '../support/kinds.js';
import { isObject } from '../support/options.js';
import { freeKey, isReserved } from './header.js';
import type { At, Snapshot } from './snapshot.js';
import { textOf } from './text.js';

/** Whether `key` is on the object or its class. Nothing resolves on a root prototype. */
export function has(value: unknown, key: string | undefined): value is Fields {
  if (key === undefined || !isObject(value)) return false;
  try {
    return Object.hasOwn(value, key) || (key in value && !(key in Object.prototype) && !isPlain(value));
  } catch {
    return false;
  }
}

/** The last of `args`, from `start` on, that has `key`. */
export function holderOf(args: unknown[], start: number, key: string | undefined): Fields | undefined {
  for (let index = args.length - 1; key !== undefined && index >= start; index--) {
    const arg = args[index];
    if (has(arg, key) || (key === 'error' && kindOf(arg) === 'error')) return arg as Fields;
  }
  return undefined;
}

/**
 * The text for a path into `context`, and the keys of the path that it used; nothing if the path leads
 * nowhere. A live context gives the record this value and no other.
 */
export function lookUp(
  context: Fields,
  path: string[],
  record: Fields,
  snapshot: Snapshot,
): [string, string[]] | undefined {
  const kind = kindOf(context);
  const first = path[0] as string;
  if (kind === 'plain' && path.length === 1 && !isReserved(first) && Object.hasOwn(record, first)) {
    return [textOf(record[first]), path];
  }

  const wrapped = kind === 'error' && first === 'error';
  let holder = wrapped ? { error: context } : context;
  let at: At = kind === 'error' && !wrapped ? snapshot.enter(snapshot.top, 'error') : snapshot.top;
  let key = first;
  let used = 1;
  try {
    for (; used < path.length; used++) {
      const inner = holder[key];
      if (!isObject(inner)) break;
      if (!has(inner, path[used])) return undefined;
      at = snapshot.enter(at, key);
      holder = inner;
      key = path[used] as string;
    }
  } catch {
    // Reading the same key again, below, turns the failure into a placeholder.
  }
  const value = snapshot.read(holder, key, snapshot.enter(at, key));
  const keys = path.slice(0, used);
  if (kind === 'live' && value !== undefined) {
    keep(record, [isReserved(first) ? freeKey(first, context) : first, ...keys.slice(1)], value);
  }
  return [textOf(value), keys];
}

/** Sets a value at a path, copying the objects on the way: they may be bound fields, which records share. */
function keep(target: Fields, [key = '', ...rest]: string[], value: unknown): Fields {
  const inner = Object.hasOwn(target, key) ? target[key] : undefined;
  put(target, key, rest.length > 0 ? keep(isPlain(inner) ? { ...inner } : {}, rest, value) : value);
  return target;
}
