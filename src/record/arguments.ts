import { atOnce } from '../support/at-once.js';
import { type Fields, isPlain, unreadable } from '../support/kinds.js';
import { isFunction, isObject } from '../support/options.js';
import { errorIn } from './errors.js';
import type { Name, Placeholder } from './template.js';

// The spec's procedure for the arguments of a call (FULL-27), step by step.

/** What fills a placeholder: the argument that has a name, or with no name, a printf value. */
export interface Filler {
  arg: unknown;
  name: Name | undefined;
}

const isValue = (arg: unknown) => !isObject(arg) && !isFunction(arg);

/** Whether `key` is on the object or its class. Nothing resolves on a root prototype. */
export function has(value: unknown, key: string): value is Fields {
  try {
    return (
      isObject(value) &&
      (Object.hasOwn(value, key) || (!isPlain(value) && key in value && !(key in Object.prototype)))
    );
  } catch {
    return false;
  }
}

/** Step 1: a function stands for its result, unless a printf letter needs it. */
export function resolve(args: unknown[], first: number, placeholders: Placeholder[]): void {
  let printed: number | undefined;
  for (let index = first; index < args.length; index++) {
    const arg = args[index];
    if (!isFunction(arg)) continue;
    if (printed === undefined) {
      const letters = placeholders.filter(({ bare }) => bare).length;
      const hasNames = placeholders.some(({ bare, names }) => !bare && names[0]);
      printed = hasNames && args.filter(isValue).length >= letters ? 0 : first + letters;
    }
    try {
      if (index >= printed) args[index] = atOnce(arg());
    } catch (error) {
      args[index] = { '…': unreadable(error) };
    }
  }
}

/** The longest of `names` that an argument has, in the last argument that has it. `error` is the first Error. */
function find(args: unknown[], names: Name[]): Filler | undefined {
  for (const name of names) {
    for (let index = args.length - 1; index >= 0; index--) {
      const arg = args[index];
      if (name[0] === 'error' && errorIn(arg)) return { arg: args.find(errorIn), name };
      if (has(arg, name[0])) return { arg, name };
    }
  }
  return undefined;
}

/** Steps 2 and 3: what fills each placeholder. A printf value is taken out of `args`. */
export function assign(args: unknown[], first: number, placeholders: Placeholder[]): (Filler | undefined)[] {
  const fillers = placeholders.map(({ names }) => find(args, names));
  let contexts: Set<unknown> | undefined;
  let next = first;
  for (let index = 0; index < placeholders.length; index++) {
    const { letter, bare } = placeholders[index] as Placeholder;
    if (fillers[index] || !letter || letter === '%') continue;
    contexts ??= new Set(fillers.flatMap((filler) => (filler ? [filler.arg] : [])));
    while (contexts.has(args[next])) next++;
    const arg = args[next];
    if (bare && isPlain(arg) && has(arg, letter)) contexts.add(arg);
    if (next < args.length && !contexts.has(arg) && (bare || isValue(arg))) {
      fillers[index] = { arg, name: undefined };
      args[next++] = undefined;
    } else if (bare) fillers[index] = find(args.filter(isPlain), [bare]);
  }
  return fillers;
}
