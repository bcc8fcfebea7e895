import { type Fields, isPlain } from '../support/kinds.js';
import { isString } from '../support/options.js';
import { has } from './arguments.js';
import { boundText } from './cut.js';
import type { Draft } from './draft.js';
import { errorIn } from './errors.js';
import { isReserved } from './header.js';
import { longestMessage } from './limits.js';
import { readMessage } from './message.js';
import { textOf } from './text.js';
import type { Walk } from './walk.js';

/** Gives `draft` the fields of a call, and returns its message. */
export function readCall(draft: Draft, walk: Walk, message: unknown, args: unknown[]): string {
  const { limits, redactor } = walk.policy;
  const max = longestMessage(limits);
  let text: string;
  let unread = 0;
  if (!isString(message)) text = readItem(draft, walk, max, message, args);
  else if (args.length === 0) text = message;
  else if (args.length === 1 && !message.includes('%') && isPlain(args[0])) {
    // The commonest call of all has nothing to fill in.
    walk.addFields(draft, args[0]);
    text = message;
  } else {
    // Placeholders are looked for only as far into the message as a record can be long.
    unread = Math.max(0, message.length - limits.size);
    text = readMessage(draft, walk, max, unread > 0 ? message.slice(0, limits.size) : message, args);
  }
  walk.finish(draft);
  return redactor?.masks || text.length + unread > max ? boundText(text, max, redactor, unread) : text;
}

/** Reads a first argument that is not a string (FULL-30), and returns the message. */
function readItem(draft: Draft, walk: Walk, max: number, item: unknown, args: unknown[]): string {
  const [next] = args;
  // A string after the item is a message of its own, in which the item's keys can be named.
  const readNext = (fields: unknown) =>
    args.length > 1
      ? readMessage(draft, walk, max, next as string, [fields, ...args.slice(1)], 1)
      : (next as string);
  const readRest = (fields?: unknown) =>
    isString(next) ? ` ${readNext(fields)}` : readMessage(draft, walk, max, '', [fields, ...args], 1);

  if (isPlain(item) && isString(next) && !has(item, 'message') && !has(item, 'toJSON')) {
    walk.addFields(draft, item as Fields);
    return readNext(item);
  }
  if (errorIn(item)) {
    const rest = readRest(item);
    walk.addOwn(draft, 'error', item);
    const error = draft.get('error');
    return textOf((error as Fields | undefined)?.message ?? error) + rest;
  }

  const copy = walk.copy(item);
  if (!isPlain(copy)) return textOf(copy) + readRest();
  const title = isString(copy.message) ? copy.message : undefined;
  for (const [key, value] of Object.entries(copy)) {
    if (!isReserved(key)) draft.set(key, value);
    else if (key !== 'message' || title === undefined) walk.displaced = { ...walk.displaced, [key]: value };
  }
  const rest = readRest(copy);
  return title === undefined ? (rest ? rest.slice(1) : JSON.stringify(copy)) : title + rest;
}
