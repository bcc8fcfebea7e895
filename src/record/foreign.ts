import { KEYWORDS } from '../generated/constants.js';
import type { Level } from '../generated/log-json.js';
import type { Fields } from '../support/kinds.js';
import { isObject, isString } from '../support/options.js';
import { fill } from './build.js';
import { DEFAULT_NAME, isHeader, isReserved, newRecord } from './header.js';
import { INFO, toLevel } from './levels.js';
import { DEFAULT_LIMITS } from './limits.js';
import { REDACTED } from './redaction.js';
import { type Policy, Snapshot } from './snapshot.js';
import { straysOf } from './strays.js';
import type { LogRecord } from './types.js';

// Records that no log call of this multiplexer built: another's, parsed ones, or ones made by hand.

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
  new Snapshot(policy, policy.limits.size - record.message.length).addFields(record, fields);
}

/** Whether a record holds only what a snapshot can, and no more values or levels than one can. */
export const isSnapshot = (record: Fields): boolean =>
  typeof record._timestamp === 'bigint' && straysOf(record, 500, DEFAULT_LIMITS.size / 8).length === 0;

/** The texts of `source` that `copy` hides. A hidden object gives those inside it. */
function hiddenTexts(source: unknown, copy: unknown, found: string[]): string[] {
  if (copy === REDACTED) {
    const clear = new Snapshot({ limits: DEFAULT_LIMITS }, 10_000).read([source], 0, undefined);
    JSON.stringify(clear, (_key, value) => {
      if (isString(value) || typeof value === 'number')
        found.push(`${value}`, JSON.stringify(`${value}`).slice(1, -1));
      return value;
    });
  } else if (isObject(copy) && isObject(source)) {
    for (const key of Object.keys(copy)) if (found.length < 1000) hiddenTexts(source[key], copy[key], found);
  }
  return found;
}

/** A message that is an array's JSON has no fields beside it, so the rules go over the text itself. */
function redactList(message: string, policy: Policy): string {
  try {
    const snapshot = new Snapshot(policy, policy.limits.size / 2);
    const redacted = JSON.stringify(snapshot.read([JSON.parse(message)], 0, snapshot.top));
    return redacted.includes(REDACTED) ? redacted : message;
  } catch {
    return message;
  }
}

/** A fresh snapshot of a record, in either form. */
export function rebuild({ message, ...rest }: Fields, policy: Policy, from = DEFAULT_NAME): LogRecord {
  const record = newRecord(from, INFO, '');
  fill(record, message, [], policy, 0);
  extend(record, rest, policy);
  if (!policy.redactor) return record;
  if (/^\[.*]$/s.test(record.message)) record.message = redactList(record.message, policy);
  // Its message was filled in before these rules ran, and may quote what they hide. Shorter texts would match
  // by chance.
  const hidden = hiddenTexts(rest, record, []).filter((text) => text.length > 2 && !REDACTED.includes(text));
  for (const text of hidden.sort((a, b) => b.length - a.length))
    record.message = record.message.replaceAll(text, REDACTED);
  return record;
}
