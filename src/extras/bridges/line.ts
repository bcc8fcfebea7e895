import { attempt, isPlain, unreadable } from '../../support/kinds.js';
import { isFunction, isObject, isString } from '../../support/options.js';
import { type Call, callOf, type Part } from './call.js';
import { withoutColors } from './colors.js';
import { asText, inspected, stringified } from './visible.js';

/** Gives what is shown of one value. */
export type Directive = (value: unknown) => unknown;

/** Where a source prints otherwise than the console. */
export interface Style {
  /** For a value that no directive takes. */
  show?: Directive;
  directives?: Record<string, Directive | undefined>;
}

/** How deep the console goes for `%o`. */
const DETAILED_DEPTH = 4;

const numeric = (convert: (value: never) => number) => (value: unknown) =>
  typeof value === 'bigint' ? value : (attempt(() => convert(value as never)) ?? Number.NaN);

/** Like `show`, but puts a string in quotes. */
export const quoting =
  (show: Directive): Directive =>
  (value) =>
    isString(value) ? JSON.stringify(show(value)) : show(value);

const DIRECTIVES: Record<string, Directive | undefined> = {
  s: asText,
  d: numeric(Number),
  i: numeric(Number.parseInt),
  f: numeric(Number.parseFloat),
  j: quoting(stringified),
  o: quoting((value) => inspected(value, DETAILED_DEPTH)),
  O: quoting(inspected),
  c: () => '',
};

function partOf(value: unknown, show: Directive): Part {
  try {
    const shown = show(value);
    if (isFunction(shown)) return `[Function ${shown.name || 'anonymous'}]`;
    return isObject(shown) ? shown : String(shown);
  } catch (error) {
    return unreadable(error);
  }
}

/** Whether a part is a plain object with keys, and so makes good fields. */
const isFields = (part: unknown): part is object =>
  isPlain(part) && !!attempt(() => Object.keys(part).length);

/** Fills the directives of `format` with values, which it takes out of `values`. */
function expand(format: string, values: unknown[], custom: Style['directives']): Part[] {
  return format.split(/(%[a-zA-Z%])/).map((piece, index) => {
    const isDirective = index % 2 === 1;
    if (!isDirective) return piece;
    const letter = piece.charAt(1);
    if (letter === '%') return '%';
    const directive = custom?.[letter] ?? DIRECTIVES[letter];
    return directive && values.length > 0 ? partOf(values.shift(), directive) : piece;
  });
}

/** Joins neighbouring texts before it takes the colours out, since a directive may fill in a part of a code. */
function uncolored(parts: Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts)
    joined.push(isString(part) && isString(joined.at(-1)) ? joined.pop() + part : part);
  return joined.map((part) => (isString(part) ? withoutColors(part) : part));
}

/**
 * Reads arguments as `console.log` does, and gives the log call for them. A plain object at the end gives
 * fields, the first Error gives the field `error`, and any other object becomes JSON in the message.
 */
export function readLine(args: unknown[], { show = inspected, directives }: Style = {}): Call {
  const [first, ...values] = args;
  if (values.length === 0) {
    const parts = args.map((arg) => partOf(arg, show));
    return callOf(uncolored(parts), parts.find(isFields));
  }
  const head = isString(first) ? expand(first, values, directives) : [partOf(first, show)];
  const rest = values.map((value) => partOf(value, show));
  const fields = isFields(rest.at(-1)) ? (rest.pop() as object) : undefined;
  return callOf(uncolored([...head, ...rest.flatMap((part) => [' ', part])]), fields);
}
