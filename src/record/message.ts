import { attempt, classOf, type Fields, isPlain, tagOf } from '../support/kinds.js';
import { isObject } from '../support/options.js';
import { assign, has, resolve } from './arguments.js';
import type { Draft } from './draft.js';
import { errorIn } from './errors.js';
import { fieldOf, keysOf, lookUp, lookUpInField } from './look-up.js';
import type { Placeholder } from './placeholders.js';
import { knownPlaceholders, placeholdersFor } from './template.js';
import { textOf } from './text.js';
import type { Walk } from './walk.js';

/** Values that are their data, as against instances, which may hold credentials. */
const BUILT_IN =
  /^(\w*Array(Buffer)?|Date|RegExp|URL(SearchParams)?|Map|Set|Number|String|Boolean|BigInt|Symbol)$/;

const JSON_LETTERS = ['j', 'o', 'O'];

function printf(letter: string, arg: unknown, walk: Walk): string {
  // An Error is the field `error` too, so the rules that hide a part of that field hold here.
  const value = walk.copy(arg, isObject(arg) && errorIn(arg) ? walk.enter(walk.top, 'error') : walk.top);
  if (JSON_LETTERS.includes(letter)) return `${JSON.stringify(value)}`;
  const text = textOf(value);
  if (letter === 's' || typeof arg === 'bigint') return text;
  const number = letter === 'd' ? Number(isObject(value) ? text : value) : Number.parseFloat(text);
  return `${letter === 'i' ? Math.trunc(number) : number}`;
}

const without = (args: unknown[], used: unknown) => args.filter((arg) => arg !== used);

/** What is appended for an argument that is left over. An instance shows only what a serializer allows. */
const markOf = (arg: unknown, walk: Walk) =>
  isObject(arg) && !BUILT_IN.test(tagOf(arg)) && !walk.policy.serializers?.find(arg)
    ? `[${classOf(arg)}]`
    : printf('s', arg, walk);

/** Gives the record each Error once: `log('failed: %s', error, { error })` is how 1.1 kept the stack. */
function addErrors(draft: Draft, walk: Walk, errors: unknown[], args: unknown[]): void {
  const context = args.findLast((arg) => isPlain(arg) && has(arg, 'error'));
  const given = context && attempt(() => Object.getOwnPropertyDescriptor(context, 'error')?.value);
  if (errors.length === 1 && errors[0] === given) return;
  // The first Error comes last, and so keeps the key.
  for (const error of errors.reverse()) walk.addOwn(draft, 'error', error);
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
  resolve(args, first, message);
  const placeholders = knownPlaceholders(message) ?? placeholdersFor(message, args, keysOf(draft, walk));
  const fillers =
    placeholders.length > 0
      ? assign(args, first, placeholders, (key) => fieldOf(draft, walk, key))
      : undefined;

  let context: unknown;
  let errors: unknown[] | undefined;
  let leftOver: unknown[] | undefined;
  for (let index = first; index < args.length; index++) {
    const arg = args[index];
    if (arg === undefined) continue;
    if (isPlain(arg)) {
      context = arg;
      walk.addFields(draft, arg);
    } else if (errorIn(arg)) {
      if (args.indexOf(arg) === index) errors = [...(errors ?? []), arg];
    } else {
      leftOver ??= [];
      leftOver.push(arg);
    }
  }
  if (errors) addErrors(draft, walk, errors, args);
  if (!fillers && !leftOver) return message;

  let text = '';
  let done = 0;
  for (let index = 0; index < placeholders.length; index++) {
    const { at, kind, letter } = placeholders[index] as Placeholder;
    const filler = fillers?.[index];
    if (at < done || !(filler || kind === 'percent')) continue;
    let value = '%';
    let length = 1;
    if (filler?.name) {
      if (text.length > max) continue;
      const { from, source, name } = filler;
      // Asking for a prototype is slow, and most names are in the last context.
      const found =
        from === 'bound'
          ? lookUpInField(source, name)
          : lookUp(source as Fields, source === context || isPlain(source), name, draft, walk);
      if (!found) continue;
      value = textOf(found.value);
      length = found.length;
      if (leftOver && from === 'argument') leftOver = without(leftOver, source);
    } else if (filler) value = printf(letter as string, filler.source, walk);
    text += message.slice(done, at) + value;
    done = at + 1 + length;
  }
  text += message.slice(done);

  if (leftOver) for (const arg of leftOver) text += ` ${markOf(arg, walk)}`;
  if (walk.policy.template && message && text !== message)
    walk.addOwn(draft, '_template', walk.withoutHidden(message));
  return text;
}
