import { TIMESTAMP_PATTERN } from '../../../generated/constants.js';
import type { Level } from '../../../generated/log-json.js';
import { freeKey, isHeader, isReserved, newRecord } from '../../../record/header.js';
import { textOf } from '../../../record/text.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { put } from '../../../support/kinds.js';
import { isObject, isString } from '../../../support/options.js';
import { describe, type Problem, problem } from '../../validate/problem.js';
import { fromIso, scaled, UNIT } from '../time.js';

/** Thrown for a record whose meaning would have to be guessed. */
export class Unconvertible {
  readonly problem: Problem;

  constructor(key: string | undefined, found: unknown, expected: string) {
    this.problem = problem(key ? [key] : [], describe(found), expected);
  }
}

export function giveUp(key: string | undefined, found: unknown, expected: string): never {
  throw new Unconvertible(key, found, expected);
}

/** `timestamp`, if a record can hold it. */
export const inRange = (timestamp: bigint | undefined): bigint | undefined =>
  TIMESTAMP_PATTERN.test(`${timestamp}`) ? timestamp : undefined;

/** Reads the time that another logger wrote under `key`. */
export type TimeReader = (key: string, time: unknown) => bigint;

/** Each unit takes the sizes that it gives to the years from 1973 on. */
function timestampOf(time: unknown, zoneless: 'local' | 'refuse'): bigint | undefined {
  if (!isString(time) && typeof time !== 'number') return undefined;
  const size = Number(time);
  // Anything smaller is a duration in a field of the user's, and no date.
  if (size < 1e8) return undefined;
  const unit =
    size < 1e11 ? 'seconds' : size < 1e14 ? 'milliseconds' : size < 1e17 ? 'microseconds' : 'nanoseconds';
  return inRange(scaled(`${time}`, UNIT[unit]) ?? fromIso(`${time}`, zoneless));
}

export const exactTime: TimeReader = (key, time) =>
  timestampOf(time, 'refuse') ??
  giveUp(key, time, 'a number since 1970 that gives 1973 or later, or an ISO time with a zone');

/** Where a record is only looked at, a time without a zone is local, and none at all is 0. */
export const looseTime: TimeReader = (key, time) =>
  time === undefined ? 0n : (timestampOf(time, 'local') ?? exactTime(key, time));

const OPTIONAL_HEADERS = ['_indentLevel', '_color', '_separator', '_sequence', '_caller'];

export interface Parts {
  timestamp: bigint;
  from: unknown;
  level: Level;
  message: unknown;
  fields: Fields;
  /** The keys of `fields` that the parts above came from. Naming them is much faster than a copy without them. */
  used?: string[];
}

/** A valid record that keeps every field. One that would spoil the header gets `_` appended to its key. */
export function assemble({ timestamp, from, level, message, fields, used = [] }: Parts): LogRecord {
  const record = newRecord(textOf(from), level, message === undefined ? '' : textOf(message), timestamp);
  // Text would lose an object's structure, and an error's stack.
  if (isObject(message)) record[freeKey('message', fields)] = message;
  for (const key of Object.keys(fields)) {
    if (used.includes(key)) continue;
    const value = fields[key];
    const fits = !isReserved(key) || (OPTIONAL_HEADERS.includes(key) && isHeader(key, value));
    put(record, fits ? key : freeKey(key, fields, record), value);
  }
  return record;
}
