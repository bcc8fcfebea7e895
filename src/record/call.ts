import { atOnce } from '../support/at-once.js';
import type { Fields } from '../support/kinds.js';
import { kindOf } from '../support/kinds.js';
import { isFunction, isObject } from '../support/options.js';
import { holderOf, lookUp } from './look-up.js';
import type { Snapshot } from './snapshot.js';
import { isSpecifier, type Placeholder, placeholdersOf } from './template.js';
import { textOf } from './text.js';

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
