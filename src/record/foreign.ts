import { KEYWORDS, RESERVED_KEYS } from '../generated/constants.js';
import type { Level } from '../generated/log-json.js';
import { attempt, type Fields, isPlain } from '../support/kinds.js';
import { isObject, isString } from '../support/options.js';
import { readCall } from './call.js';
import { ObjectDraft } from './draft.js';
import { DEFAULT_NAME, isHeader, newRecord } from './header.js';
import { INFO, toLevel } from './levels.js';
import { DEFAULT_LIMITS } from './limits.js';
import { REDACTED } from './redaction.js';
import type { LogRecord } from './types.js';
import { type Policy, Walk, walkFor } from './walk.js';

// Records that no log call of this multiplexer built: another's, parsed ones, or ones made by hand.

export function setLevel(record: LogRecord, level: Level): void {
  record._level = level;
  record._levelString = KEYWORDS[level];
}

/** Copies `meta` into a record: valid header fields as such, every other key as a field. */
export function extend(record: LogRecord, meta: Fields, policy: Policy): void {
  const draft = new ObjectDraft(record);
  const walk = new Walk(policy, policy.limits.size - record.message.length);
  walk.addFields(draft, meta);
  const header = walkFor({ limits: DEFAULT_LIMITS });
  for (const key of RESERVED_KEYS) {
    // A header is not the user's data, so no rule or limit of theirs may spoil it.
    const value = header.copy(attempt(() => meta[key]));
    if (!isHeader(key, value)) continue;
    delete walk.displaced?.[key];
    if (key === '_timestamp') record._timestamp = BigInt(value as string);
    else if (key === '_level' || key === '_levelString')
      setLevel(record, toLevel(meta._level) ?? (toLevel(value) as Level));
    else draft.set(key, value);
  }
  walk.finish(draft);
}

/** Whether a value is all that its copy is, and no more. */
export const equals = (copy: unknown, value: unknown): boolean =>
  copy === value ||
  (isObject(copy) &&
    (isPlain(value) || Array.isArray(value)) &&
    Object.keys(copy).length === Object.keys(value).length &&
    Object.keys(copy).every((key) => equals(copy[key], (value as Fields)[key])));

/** The strings and numbers inside a JSON value. */
const textsOf = (value: unknown): string[] =>
  isObject(value)
    ? Object.values(value).flatMap(textsOf)
    : isString(value) || Number.isFinite(value)
      ? [`${value}`]
      : [];

/** A fresh snapshot of a record, in either form. Where its header is missing or wrong, that of `record` stands. */
export function rebuild(
  { message, ...rest }: Fields,
  policy: Policy,
  record = newRecord(DEFAULT_NAME, INFO, ''),
): LogRecord {
  record.message = readCall(new ObjectDraft(record), walkFor(policy), message, []);
  extend(record, rest, policy);
  if (!policy.redactor) return record;

  // The message was filled in before these rules ran. If it is an array's JSON, it has no fields beside it.
  const list =
    record.message[0] === '[' &&
    attempt(() => JSON.stringify(walkFor(policy).copy(JSON.parse(record.message))));
  if (`${list}`.includes(REDACTED)) record.message = `${list}`;
  // It may also quote what the rules hide. Shorter texts would match by chance.
  const shown = new Set(textsOf({ ...record, message: `${record._timestamp}` }));
  const hidden = textsOf(walkFor({ limits: policy.limits }).copy(rest)).filter(
    (text) => text.length > 2 && !shown.has(text) && !REDACTED.includes(text),
  );
  for (const text of hidden.sort((a, b) => b.length - a.length).slice(0, 1000))
    record.message = record.message
      .replaceAll(text, REDACTED)
      .replaceAll(JSON.stringify(text).slice(1, -1), REDACTED);
  return record;
}
