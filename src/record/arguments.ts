import { atOnce } from '../support/at-once.js';
import { type Fields, isPlain, unreadable } from '../support/kinds.js';
import { isFunction, isObject, isString } from '../support/options.js';
import { errorIn } from './errors.js';
import { type Name, type Placeholder, parse, UNENCODED } from './placeholders.js';
import { knownPlaceholders } from './template.js';

// Steps 3 to 5 of the spec's procedure from a call to a record.

/** What fills a placeholder: a name in an argument, a name in the bound fields, or a printf value. */
export interface Filler {
  from: 'argument' | 'bound' | 'printf';
  /** The argument, or the value of the bound field. */
  source: unknown;
  name: Name | undefined;
}

/** By the index of the placeholder. */
type Fillers = (Filler | undefined)[];

/** Gives the value of a field that the record has from elsewhere than the arguments, such as a child's. */
export type BoundField = (key: string) => unknown;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const isPrimitive = (arg: unknown) => !isObject(arg) && !isFunction(arg);

const isContext = (arg: unknown, fillers: Fillers) =>
  isObject(arg) && fillers.some((filler) => filler?.from === 'argument' && filler.source === arg);

/** Whether a longer name reads as a printf letter and a unit, as `%dms` does with 5 and `%file` not with `a.txt`. */
const suits = (letter: string, arg: unknown) =>
  typeof arg === 'number' ||
  typeof arg === 'bigint' ||
  (isString(arg) && (letter === 's' || DECIMAL.test(arg)));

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

/** How many of the arguments from `first` on are kept from being called, for the letters of the message. */
function countPrinted(args: unknown[], first: number, message: string): number {
  const placeholders = knownPlaceholders(message) ?? parse(message, UNENCODED);
  const letters = placeholders.filter(({ bare }) => bare).length;
  const hasNames = placeholders.some(({ kind, bare }) => kind === 'ordinary' && !bare);
  return hasNames && args.slice(first).filter(isPrimitive).length >= letters ? 0 : letters;
}

/** Step 3: a function stands for its result, unless a printf letter needs it. */
export function resolve(args: unknown[], first: number, message: string): void {
  let printed: number | undefined;
  for (let index = first; index < args.length; index++) {
    const arg = args[index];
    if (!isFunction(arg)) continue;
    printed ??= countPrinted(args, first, message);
    try {
      if (index >= first + printed) args[index] = atOnce(arg());
    } catch (error) {
      args[index] = { '…': unreadable(error) };
    }
  }
}

/** The longest of `names` that is found: in the last argument that has it, or else in the bound fields. */
function find(names: Name[], args: unknown[], bound: BoundField | undefined): Filler | undefined {
  for (const name of names) {
    const { key } = name;
    const error = key === 'error' && args.find(errorIn);
    if (error) return { from: 'argument', source: error, name };
    for (let index = args.length - 1; index >= 0; index--)
      if (has(args[index], key)) return { from: 'argument', source: args[index], name };
    const value = bound?.(key);
    if (value !== undefined && !key.includes('%')) return { from: 'bound', source: value, name };
  }
  return undefined;
}

/** Steps 4 and 5: what fills each placeholder. */
export function assign(
  args: unknown[],
  first: number,
  placeholders: Placeholder[],
  bound: BoundField,
): Fillers {
  const fillers: Fillers = new Array(placeholders.length);
  let takers: number[] | undefined;
  let keyEnd = 0;
  for (let index = 0; index < placeholders.length; index++) {
    const { at, kind, names, letter } = placeholders[index] as Placeholder;
    // A key may reach over a later `%`, as `a/%b` does.
    if (at < keyEnd) continue;
    const filler = find(names, args, kind === 'encoded' ? undefined : bound);
    fillers[index] = filler;
    if (filler?.name) keyEnd = at + 1 + filler.name.key.length;
    else if (letter) {
      takers ??= [];
      takers.push(index);
    }
  }
  if (!takers) return fillers;

  // The indexes of the arguments that are no contexts, with the first at the end.
  const queue: number[] = [];
  for (let index = args.length - 1; index >= first; index--)
    if (!isContext(args[index], fillers)) queue.push(index);
  let lettersLeft = 0;
  for (const index of takers) if (placeholders[index]?.bare) lettersLeft++;

  for (const index of takers) {
    const { letter, bare } = placeholders[index] as Placeholder;
    const next = queue.at(-1);
    const arg = next === undefined ? undefined : args[next];
    if (bare) lettersLeft--;
    // A letter on its own is sure to be meant, so a longer name gets only what the letters can spare.
    else if (queue.length <= lettersLeft || !isPrimitive(arg)) continue;
    queue.pop();
    const takes = bare ? !(isPlain(arg) && has(arg, bare.key)) : suits(letter as string, arg);
    if (takes && next !== undefined) {
      fillers[index] = { from: 'printf', source: arg, name: undefined };
      // An Error stays among the arguments, to become a field too.
      if (isPrimitive(arg) || !errorIn(arg)) args[next] = undefined;
    } else if (bare) fillers[index] = find([bare], args.filter(isPlain), bound);
  }
  return fillers;
}
