import { classOf, type Fields, isPlain, tagOf } from '../support/kinds.js';
import { isObject } from '../support/options.js';
import { assign, resolve } from './arguments.js';
import type { Draft } from './draft.js';
import { errorIn } from './errors.js';
import { lookUp } from './look-up.js';
import { type Placeholder, placeholdersOf } from './template.js';
import { textOf } from './text.js';
import type { Walk } from './walk.js';

/** Values that are their data, as against instances, which may hold credentials. */
const BUILT_IN =
  /^(\w*Array(Buffer)?|Date|RegExp|URL(SearchParams)?|Map|Set|Number|String|Boolean|BigInt|Symbol)$/;

const without = (args: unknown[], used: unknown) => args.filter((arg) => arg !== used);

function printf(letter: string, arg: unknown, walk: Walk): string {
  const value = walk.copy(arg);
  if ('joO'.includes(letter)) return `${JSON.stringify(value)}`;
  const text = textOf(value);
  if (letter === 's' || typeof arg === 'bigint') return text;
  const number = letter === 'd' ? Number(isObject(value) ? text : value) : Number.parseFloat(text);
  return `${letter === 'i' ? Math.trunc(number) : number}`;
}

/**
 * Reads a message and its arguments: gives `draft` the fields of the contexts, and returns the text. The arguments
 * before `first` only lend their keys to names. Substituting stops once the text is past `max`.
 */
export function readMessage(
  draft: Draft,
  walk: Walk,
  max: number,
  message: string,
  args: unknown[],
  first = 0,
): string {
  const placeholders = placeholdersOf(message);
  resolve(args, first, placeholders);
  const fillers = placeholders.length > 0 ? assign(args, first, placeholders) : undefined;

  let context: unknown;
  let errors: Error[] | undefined;
  let rest: unknown[] | undefined;
  for (let index = first; index < args.length; index++) {
    const arg = args[index];
    if (isPlain(arg)) {
      context = arg;
      walk.addFields(draft, arg);
    } else if (errorIn(arg)) errors = [arg as Error, ...(errors ?? [])];
    else if (arg !== undefined) {
      rest ??= [];
      rest.push(arg);
    }
  }
  // The first Error comes last, and so keeps the key.
  if (errors) for (const error of errors) walk.addOwn(draft, 'error', error);

  let text = '';
  let done = 0;
  for (let index = 0; index < placeholders.length; index++) {
    const { at, letter } = placeholders[index] as Placeholder;
    const filler = fillers?.[index];
    let value = '%';
    let length = 2;
    if (at < done || !(filler || letter === '%')) continue;
    if (filler?.name) {
      // Asking for a prototype is slow, and most names are in the last context.
      const plain = filler.arg === context || isPlain(filler.arg);
      const found = text.length <= max && lookUp(filler.arg as Fields, plain, filler.name, draft, walk);
      if (!found) continue;
      value = textOf(found[0]);
      length = found[1] + 1;
      rest &&= without(rest, filler.arg);
    } else if (filler) value = printf(letter as string, filler.arg, walk);
    text += message.slice(done, at) + value;
    done = at + length;
  }
  text += message.slice(done);

  if (rest)
    for (const arg of rest)
      text += ` ${isObject(arg) && !BUILT_IN.test(tagOf(arg)) ? `[${classOf(arg)}]` : printf('s', arg, walk)}`;
  if (walk.policy.template && message && text !== message) walk.addOwn(draft, '_template', message);
  return text;
}
