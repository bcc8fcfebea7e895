import { atOnce } from '../support/at-once.js';
import { isFunction, isObject } from '../support/options.js';
import { kindOf } from './kinds.js';
import { has, holderOf, lookUp } from './look-up.js';
import type { Snapshot } from './snapshot.js';
import { isSpecifier, type Placeholder, placeholdersOf } from './template.js';
import { textOf } from './text.js';
import type { Fields } from './types.js';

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

// The usual call is a plain context whose keys the message names. These two do for it what the rest of
// `applyCall` would, with fewer look-ups: measured on the benchmark's interpolation case.

function namesOnlyKeys(context: unknown, placeholders: Placeholder[]): context is Fields {
  if (kindOf(context) !== 'plain') return false;
  for (let index = 0; index < placeholders.length; index++) {
    const { key, word } = placeholders[index] as Placeholder;
    if (!has(context, key) || has(context, word)) return false;
  }
  return true;
}

function applyUsualCall(
  record: Fields,
  message: string,
  context: Fields,
  placeholders: Placeholder[],
  snapshot: Snapshot,
  max: number,
): string {
  snapshot.addFields(record, context);
  if (placeholders.length === 0) return message;
  let text = message.slice(0, placeholders[0]?.at);
  for (let index = 0; index < placeholders.length; index++) {
    const { at, key = '', path, after } = placeholders[index] as Placeholder;
    if (text.length > max) return text + message.slice(at);
    text += Object.hasOwn(record, key) ? textOf(record[key]) : lookUp(context, path, record, snapshot)?.[0];
    text += after;
  }
  return text;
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
  const context = args[0];
  if (args.length === 1 && namesOnlyKeys(context, placeholders))
    return applyUsualCall(record, message, context, placeholders, snapshot, max);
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
      if (kind === 'plain') snapshot.addFields(record, arg);
      else if (kind === 'error') errors = [arg, ...(errors ?? [])];
    } else if (arg !== undefined) appended += ` ${printf('s', args, index, snapshot)}`;
  }
  if (errors) for (const error of errors) snapshot.addError(record, error);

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
      const holder = whole ?? holderOf(args, next, path[0]);
      const found = holder && lookUp(holder, whole ? [word as string] : path, record, snapshot);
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
