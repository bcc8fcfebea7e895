import { has } from '../../record/arguments.js';
import { attempt, isError, isPlain, unreadable } from '../../support/kinds.js';
import { isFunction, isObject, isString } from '../../support/options.js';
import type { Call } from './tap.js';

/** Gives the text for one value. */
export type Directive = (value: unknown) => unknown;

/** Text, or an object that the provider is to copy and redact before it becomes text. */
type Part = string | object;

const numeric = (convert: (text: string) => number) => (value: unknown) =>
  isObject(value) || typeof value === 'bigint' ? value : convert(String(value));
const quoted = (value: unknown) => (isString(value) ? JSON.stringify(value) : value);

const DIRECTIVES: Record<string, Directive | undefined> = {
  s: (value) => value,
  d: numeric(Number),
  i: numeric(Number.parseInt),
  f: numeric(Number.parseFloat),
  j: quoted,
  o: quoted,
  O: quoted,
  c: () => '',
};

function partOf(value: unknown, directive?: Directive): Part {
  try {
    const shown = directive ? directive(value) : value;
    if (isFunction(shown)) return `[Function ${shown.name || 'anonymous'}]`;
    return isObject(shown) ? shown : String(shown);
  } catch (error) {
    return unreadable(error);
  }
}

/** Whether a value is a plain object with keys, and so makes good fields. */
const isFields = (value: unknown): value is object =>
  isPlain(value) && !!attempt(() => Object.keys(value).length);

/** Fills the directives of `format` with values, which it takes out of `values`. */
function expand(format: string, values: unknown[], custom: Record<string, Directive | undefined>): Part[] {
  return format.split(/(%[a-zA-Z%])/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    const letter = piece.charAt(1);
    if (letter === '%') return '%';
    const directive = custom[letter] ?? DIRECTIVES[letter];
    return directive && values.length > 0 ? partOf(values.shift(), directive) : piece;
  });
}

/** The log call that says `parts`. Text is escaped, so the provider fills in the objects and nothing else. */
function callOf(parts: Part[], fields: object | undefined): Call {
  const error = parts.find((part) => isError(part));
  const objects = parts.filter((part): part is object => !isString(part) && part !== error);
  // Three letters print JSON. One that is also a key of the object would print that key's value.
  const json = (part: object) => `%${['j', 'o'].find((letter) => !has(part, letter)) ?? 'O'}`;

  let template = '';
  let afterPlaceholder = false;
  for (const part of parts) {
    if (part === '') continue;
    if (!isString(part)) template += part === error ? '%error' : json(part);
    else {
      // A letter right after a placeholder would lengthen its name.
      if (afterPlaceholder && /^\.?[\p{L}\p{N}_$]/u.test(part)) template += ' ';
      template += part.replaceAll('%', '%%');
    }
    afterPlaceholder = !isString(part);
  }
  return [template, ...objects, fields, error];
}

/**
 * Reads arguments as `console.log` does, and gives the log call for them. A plain object at the end gives
 * fields, the first Error gives the field `error`, and any other object becomes JSON in the message.
 */
export function readLine(args: unknown[], custom: Record<string, Directive | undefined> = {}): Call {
  const [first, ...values] = args;
  if (values.length === 0)
    return callOf(
      args.map((arg) => partOf(arg)),
      isFields(first) ? first : undefined,
    );
  const parts = isString(first) ? expand(first, values, custom) : [partOf(first)];
  const fields = isFields(values.at(-1)) ? (values.pop() as object) : undefined;
  for (const value of values) parts.push(' ', partOf(value));
  return callOf(parts, fields);
}
