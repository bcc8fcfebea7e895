import { has } from '../../record/arguments.js';
import { isError, isPlain } from '../../support/kinds.js';
import { isString } from '../../support/options.js';

/** The arguments of a log call. */
export type Call = [message: unknown, ...context: unknown[]];

/** Text, or an object that the provider is to copy and redact before it becomes text. */
export type Part = string | object;

/** A part that stands for the value of one of the call's fields. */
export class FieldPart {
  constructor(readonly path: string) {}
}

/** Text that starts like this would lengthen the name of a placeholder before it. */
export const CONTINUES_NAME = /^\.?[\p{L}\p{N}_$]/u;

function placeholderOf(part: object): string {
  if (part instanceof FieldPart) return `%${part.path}`;
  // An instance may come out as text, which JSON would put in quotes.
  if (!isPlain(part) && !isError(part)) return '%s';
  // Three letters print JSON. One that is also a key of the object would print that key's value.
  return `%${['j', 'o'].find((letter) => !has(part, letter)) ?? 'O'}`;
}

/**
 * The log call that says `parts`. Text is escaped, so the provider fills in the other parts and nothing else.
 * The first Error among them becomes the field `error`.
 */
export function callOf(parts: Part[], ...contexts: (object | undefined)[]): Call {
  const error = parts.find((part) => isError(part));
  const objects = parts.filter((part) => !isString(part) && part !== error && !(part instanceof FieldPart));

  let template = '';
  let afterPlaceholder = false;
  for (const part of parts) {
    if (part === '') continue;
    if (!isString(part)) template += part === error ? '%error' : placeholderOf(part);
    else {
      if (afterPlaceholder && CONTINUES_NAME.test(part)) template += ' ';
      template += part.replaceAll('%', '%%');
    }
    afterPlaceholder = !isString(part);
  }
  return [template, ...objects, ...contexts, error];
}
