import { atOnce } from '../support/at-once.js';
import { type Fields, isPlain, unreadable } from '../support/kinds.js';
import { isFunction, isObject, isString } from '../support/options.js';
import { errorIn } from './errors.js';
import type { Name, Placeholder } from './template.js';

// The spec's procedure for the arguments of a call (FULL-27), step by step.

/** What fills a placeholder: a name in an argument, a name in the bound fields, or a printf value. */
export interface Filler {
  from: 'argument' | 'bound' | 'printf';
  /** The argument, or the value of the bound field. */
  source: unknown;
  name: Name | undefined;
}

/** Gives the value of a field that the record has from elsewhere than the arguments, such as a child's. */
export type BoundField = (key: string) => unknown;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const isPrimitive = (arg: unknown) => !isObject(arg) && !isFunction(arg);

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
function countPrinted(args: unknown[], first: number, placeholders: Placeholder[]): number {
  const letters = placeholders.filter(({ bare }) => bare).length;
  const hasNames = placeholders.some(({ kind, bare }) => kind === 'ordinary' && !bare);
  return hasNames && args.slice(first).filter(isPrimitive).length >= letters ? 0 : letters;
}

/** Step 1: a function stands for its result, unless a printf letter needs it. */
export function resolve(args: unknown[], first: number, placeholders: Placeholder[]): void {
  let printed: number | undefined;
  for (let index = first; index < args.length; index++) {
    const arg = args[index];
    if (!isFunction(arg)) continue;
    printed ??= countPrinted(args, first, placeholders);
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

/** Steps 2 and 3: what fills each placeholder. A printf value is taken out of `args`, unless it is an Error. */
export function assign(
  args: unknown[],
  first: number,
  placeholders: Placeholder[],
  bound: BoundField,
): (Filler | undefined)[] {
  const fillers: (Filler | undefined)[] = [];
  /** The indexes of the placeholders that may take a printf value. */
  let open: number[] | undefined;
  let keyEnd = 0;
  for (const { at, kind, names, letter } of placeholders) {
    // A key may reach over a later `%`, as `a/%b` does.
    const isInKey = at < keyEnd;
    const filler = isInKey ? undefined : find(names, args, kind === 'encoded' ? undefined : bound);
    if (filler?.name) keyEnd = at + 1 + filler.name.key.length;
    else if (letter && !isInKey) {
      open ??= [];
      open.push(fillers.length);
    }
    fillers.push(filler);
  }
  if (!open) return fillers;

  const contexts = fillers.filter((filler) => filler?.from === 'argument').map((filler) => filler?.source);
  const waiting: number[] = [];
  for (let index = args.length - 1; index >= first; index--)
    if (!contexts.includes(args[index])) waiting.push(index);
  let lettersLeft = open.filter((index) => placeholders[index]?.bare).length;

  for (const index of open) {
    const { letter, bare } = placeholders[index] as Placeholder;
    const next = waiting.at(-1);
    const arg = next === undefined ? undefined : args[next];
    let takes: boolean;
    if (bare) {
      lettersLeft--;
      waiting.pop();
      takes = next !== undefined && !(isPlain(arg) && has(arg, bare.key));
      if (!takes) fillers[index] = find([bare], args.filter(isPlain), bound);
    } else {
      // The letters on their own are sure to be meant, so a longer name gets only what they can spare.
      if (waiting.length <= lettersLeft || !isPrimitive(arg)) continue;
      waiting.pop();
      takes = suits(letter as string, arg);
    }
    if (!takes) continue;
    fillers[index] = { from: 'printf', source: arg, name: undefined };
    if (!errorIn(arg)) args[next as number] = undefined;
  }
  return fillers;
}
