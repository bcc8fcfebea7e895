import { atOnce } from '../support/at-once.js';
import { isFunction, isObject } from '../support/options.js';
import { freeKey, isReserved } from './header.js';
import { isPlain, kindOf, put } from './kinds.js';
import type { At, Snapshot } from './snapshot.js';
import { isSpecifier, type Placeholder, placeholdersOf } from './template.js';
import { textOf } from './text.js';
import type { Fields } from './types.js';

/** Whether `key` is on the object or its class. Nothing resolves on a root prototype. */
function has(value: unknown, key: string | undefined): value is Fields {
  if (key === undefined || !isObject(value)) return false;
  try {
    return Object.hasOwn(value, key) || (key in value && !(key in Object.prototype) && !isPlain(value));
  } catch {
    return false;
  }
}

/** The last of `args`, from `start` on, that has `key`. */
function holderOf(args: unknown[], start: number, key: string | undefined): Fields | undefined {
  for (let index = args.length - 1; key !== undefined && index >= start; index--) {
    const arg = args[index];
    if (has(arg, key) || (key === 'error' && kindOf(arg) === 'error')) return arg as Fields;
  }
  return undefined;
}

/** Puts an Error under `error`. What stood there is kept beside it. */
export function addError(record: Fields, snapshot: Snapshot, error: unknown): void {
  if ('error' in record) record[freeKey('error', record)] = record.error;
  record.error = snapshot.read([error], 0, snapshot.enter(snapshot.top, 'error'));
}

export function addFields(record: Fields, snapshot: Snapshot, context: Fields): void {
  try {
    snapshot.fields(context, record);
  } catch (error) {
    record['…'] = snapshot.unreadable(error);
  }
}

/** Calls the functions among the arguments, except those that a printf specifier is waiting to print. */
function resolveLazy(args: unknown[], placeholders: Placeholder[], snapshot: Snapshot): void {
  for (let index = 0; index < args.length; index++) {
    const lazy = args[index];
    if (!isFunction(lazy) || placeholders.filter(isSpecifier).length > index) continue;
    try {
      args[index] = atOnce(lazy());
    } catch (error) {
      args[index] = { '…': snapshot.unreadable(error) };
    }
  }
}

function printf(letter: string, args: unknown[], index: number, snapshot: Snapshot): string {
  const value = snapshot.read(args, index, snapshot.top);
  if ('joO'.includes(letter)) return `${JSON.stringify(value)}`;
  const text = textOf(value);
  if (letter === 's' || typeof args[index] === 'bigint') return text;
  const number = letter === 'd' ? Number(isObject(value) ? text : value) : Number.parseFloat(text);
  return `${letter === 'i' ? Math.trunc(number) : number}`;
}

/**
 * The text for a path into `context`, and the keys of the path that it used; nothing if the path leads
 * nowhere. A live context gives the record this value and no other.
 */
function lookUp(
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

  const wrapped = kind === 'error' && !has(context, first);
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

/**
 * Reads the arguments of a log call: gives `record` the fields of the contexts, and returns the message with
 * its placeholders filled in. Substituting stops once the text is past `max`.
 */
export function applyCall(
  record: Fields,
  message: string,
  args: unknown[],
  snapshot: Snapshot,
  max: number,
): string {
  const placeholders = placeholdersOf(message);
  resolveLazy(args, placeholders, snapshot);

  // The printf placeholders take their arguments first, since that decides which are left as contexts.
  let next = 0;
  let takers: Set<Placeholder> | undefined;
  for (const placeholder of placeholders) {
    const { letter, word, path } = placeholder;
    if (!letter || letter === '%' || next === args.length) continue;
    if (holderOf(args, next, word) || holderOf(args, next, path[0])) continue;
    if (isSpecifier(placeholder) || !(isObject(args[next]) || isFunction(args[next]))) {
      takers ??= new Set();
      takers.add(placeholder);
      next++;
    }
  }

  let appended = '';
  let errors: object[] | undefined;
  for (let index = next; index < args.length; index++) {
    const arg = args[index];
    if (isObject(arg)) {
      const kind = kindOf(arg);
      if (kind === 'plain') addFields(record, snapshot, arg);
      else if (kind === 'error') errors = [arg, ...(errors ?? [])];
    } else if (arg !== undefined) appended += ` ${printf('s', args, index, snapshot)}`;
  }
  if (errors) for (const error of errors) addError(record, snapshot, error);

  let text = '';
  let done = 0;
  let taken = 0;
  for (const placeholder of placeholders) {
    const { at, letter, word, path } = placeholder;
    let value: string | undefined;
    let length = 1;
    if (takers?.has(placeholder)) value = printf(letter as string, args, taken++, snapshot);
    else if (letter === '%') value = '%';
    else if (at >= done && text.length <= max) {
      const whole = holderOf(args, next, word);
      const context = whole ?? holderOf(args, next, path[0]);
      const found = context && lookUp(context, whole ? [word as string] : path, record, snapshot);
      if (found) {
        value = found[0];
        length = -1;
        for (const key of found[1]) length += key.length + 1;
      }
    }
    if (value === undefined || at < done) continue;
    text += message.slice(done, at) + value;
    done = at + 1 + length;
  }
  return (done === 0 ? message : text + message.slice(done)) + appended;
}
