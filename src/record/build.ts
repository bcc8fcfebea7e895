import type { Fields } from '../support/kinds.js';
import { isPlain, kindOf, put } from '../support/kinds.js';
import { isString } from '../support/options.js';
import { applyCall } from './call.js';
import { boundText } from './cut.js';
import { freeKey, isReserved } from './header.js';
import { type Policy, Snapshot } from './snapshot.js';
import { textOf } from './text.js';
import type { LogRecord } from './types.js';

/** Gives a record the message and fields of a call. `spent` is the cost of the bound fields it has already. */
export function fill(
  record: LogRecord,
  message: unknown,
  args: unknown[],
  policy: Policy,
  spent: number,
): void {
  const { limits, redactor } = policy;
  const max = Math.min(limits.string, limits.size >> 1);
  let text: string;
  let unread = 0;
  if (isString(message) && args.length === 0) text = message;
  else {
    const snapshot = new Snapshot(policy, limits.size - max - spent);
    if (isString(message)) {
      // Placeholders are looked for only as far into the message as a record can be long.
      unread = Math.max(0, message.length - limits.size);
      text = applyCall(record, unread > 0 ? message.slice(0, limits.size) : message, args, snapshot, max);
    } else text = applyItem(record, message, args, snapshot, max);
  }
  record.message = redactor || text.length + unread > max ? boundText(text, max, redactor, unread) : text;
}

/** Reads a first argument that is not a string, and returns the message. */
function applyItem(
  record: LogRecord,
  item: unknown,
  args: unknown[],
  snapshot: Snapshot,
  max: number,
): string {
  const appended = () => applyCall(record, '', args, snapshot, max);
  if (kindOf(item) === 'error') {
    const tail = appended();
    snapshot.addError(record, item);
    return textOf((record.error as Fields | undefined)?.message ?? record.error) + tail;
  }

  const copy = snapshot.read([item], 0, snapshot.top);
  if (!isPlain(copy)) return textOf(copy) + appended();
  const title = isString(copy.message) ? copy.message : undefined;
  for (const key of Object.keys(copy)) {
    if (key !== 'message' || title === undefined)
      put(record, isReserved(key) ? freeKey(key, copy, record) : key, copy[key]);
  }
  // pino's order: the fields, then the message and its arguments.
  const [first, ...rest] = args;
  if (title === undefined && isString(first) && rest.length > 0)
    return applyCall(record, first, rest, snapshot, max);
  const tail = appended();
  return title === undefined ? tail.slice(1) || JSON.stringify(copy) : title + tail;
}
