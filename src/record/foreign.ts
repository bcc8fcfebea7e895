import { KEYWORDS, RESERVED_KEYS } from '../generated/constants.js';
import type { Level } from '../generated/log-json.js';
import { attempt, type Fields, isPlain } from '../support/kinds.js';
import { isObject, isString } from '../support/options.js';
import { wellFormed } from '../support/strings.js';
import { readCall } from './call.js';
import { ObjectDraft } from './draft.js';
import { DEFAULT_NAME, isHeader, newRecord } from './header.js';
import { textsOf } from './hidden-texts.js';
import { INFO, toLevel } from './levels.js';
import { DEFAULT_LIMITS } from './limits.js';
import { REDACTED } from './redaction.js';
import { isErrorFields } from './text.js';
import type { LogRecord } from './types.js';
import { hiddenTextsFor, type Policy, Walk, walkFor } from './walk.js';

// Records that no log call of this multiplexer built: another's, parsed ones, or ones made by hand.

export function setLevelOf(record: LogRecord, level: Level): void {
  record._level = level;
  record._levelString = KEYWORDS[level];
}

/** Copies `meta` into a record: valid header fields as such, every other key as a field. */
export function extend(record: LogRecord, meta: Fields, policy: Policy): void {
  const draft = new ObjectDraft(record);
  const from = attempt(() => meta._from);
  const walk = Walk.start(
    policy,
    policy.limits.size - record.message.length,
    isString(from) ? from : record._from,
  );
  walk.addFields(draft, meta);
  const header = walkFor({ limits: DEFAULT_LIMITS });
  for (const key of RESERVED_KEYS) {
    // A header is not the user's data, so no rule or limit of theirs may spoil it.
    const value = header.copy(attempt(() => meta[key]));
    if (!isHeader(key, value)) continue;
    delete walk.displaced?.[key];
    if (key === '_timestamp') record._timestamp = BigInt(value as string);
    else if (key === '_level' || key === '_levelString')
      setLevelOf(record, toLevel(meta._level) ?? (toLevel(value) as Level));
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

/** A fresh snapshot of a record, in either form. Where its header is missing or wrong, that of `record` stands. */
export function rebuild(
  { message, ...rest }: Fields,
  policy: Policy,
  record = newRecord(DEFAULT_NAME, INFO, ''),
): LogRecord {
  const name = isString(rest._from) ? rest._from : record._from;
  record.message = wellFormed(readCall(new ObjectDraft(record), walkFor(policy, name), message, []));
  extend(record, rest, policy);
  if (!policy.redactor) return record;

  // The message was filled in before these rules ran. If it is an array's JSON, it has no fields beside it.
  const list =
    record.message[0] === '[' &&
    attempt(() => JSON.stringify(walkFor(policy, name).copy(JSON.parse(record.message))));
  if (`${list}`.includes(REDACTED)) record.message = `${list}`;
  // It may also quote what the rules hide.
  const shown = new Set(textsOf({ ...record, message: `${record._timestamp}` }));
  const hidden = hiddenTextsFor(policy.limits);
  hidden.add(rest, shown);
  record.message = hidden.removeFrom(record.message);
  for (const value of Object.values(record)) if (isErrorFields(value)) hidden.removeFromAll(value);
  return record;
}
