import { KEYWORDS } from '../generated/constants.js';
import type { Level } from '../generated/log-json.js';
import { isString } from '../support/options.js';
import { addError, addFields, applyCall } from './call.js';
import { freeKey, isHeader, isReserved, newRecord } from './header.js';
import { isPlain, kindOf, put } from './kinds.js';
import { toLevel } from './levels.js';
import { DEFAULT_LIMITS } from './limits.js';
import { boundText, type Policy, Snapshot } from './snapshot.js';
import { textOf } from './text.js';
import type { Fields, LogRecord } from './types.js';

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
    addError(record, snapshot, item);
    return textOf((record.error as Fields | undefined)?.message ?? record.error) + tail;
  }

  const copy = snapshot.read([item], 0, snapshot.top);
  if (!isPlain(copy)) return textOf(copy) + appended();
  const title = isString(copy.message) ? copy.message : undefined;
  for (const key of Object.keys(copy)) {
    if (key !== 'message' || title === undefined)
      put(record, isReserved(key) ? freeKey(key, copy) : key, copy[key]);
  }
  const tail = appended();
  return title === undefined ? tail.slice(1) || JSON.stringify(copy) : title + tail;
}

export function setLevel(record: LogRecord, level: Level): void {
  record._level = level;
  record._levelString = KEYWORDS[level];
}

/** Copies `meta` into a record: valid header fields as such, every other key as a field. */
export function extend(record: LogRecord, meta: Fields, policy: Policy): void {
  // A header is not the user's data, so no rule or limit of theirs may spoil it.
  const header = new Snapshot({ limits: DEFAULT_LIMITS }, DEFAULT_LIMITS.size);
  const fields: Fields = {};
  for (const key of Object.keys(meta)) {
    const value = isReserved(key) ? header.read(meta, key, undefined) : undefined;
    if (!isHeader(key, value)) Object.defineProperty(fields, key, { get: () => meta[key], enumerable: true });
    else if (key === '_timestamp') record._timestamp = BigInt(value as string);
    else if (key === '_level' || key === '_levelString')
      setLevel(record, toLevel(meta._level) ?? (toLevel(value) as Level));
    else record[key] = value;
  }
  addFields(record, new Snapshot(policy, policy.limits.size - record.message.length), fields);
}

/** A fresh snapshot of a record that was built elsewhere, in either form. */
export function rebuild({ message, ...rest }: Fields, policy: Policy): LogRecord {
  const record = newRecord('', 6, '');
  fill(record, message, [], policy, 0);
  extend(record, rest, policy);
  return record;
}
