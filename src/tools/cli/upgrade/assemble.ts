import { TIMESTAMP_PATTERN } from '../../../generated/constants.js';
import type { Level } from '../../../generated/log-json.js';
import { freeKey, isHeader, isReserved, newRecord } from '../../../record/header.js';
import { textOf } from '../../../record/text.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { put } from '../../../support/kinds.js';
import { isObject } from '../../../support/options.js';
import { describe, type Problem, problem } from '../../validate/problem.js';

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

const OPTIONAL_HEADERS = ['_indentLevel', '_color', '_separator', '_sequence', '_caller'];

export interface Parts {
  timestamp: bigint;
  from: unknown;
  level: Level;
  message: unknown;
  fields: Fields;
}

/** A valid record that keeps every field. One that would spoil the header gets `_` appended to its key. */
export function assemble({ timestamp, from, level, message, fields }: Parts): LogRecord {
  const record = newRecord(textOf(from), level, message === undefined ? '' : textOf(message), timestamp);
  // Text would lose an object's structure, and an error's stack.
  if (isObject(message)) record[freeKey('message', fields)] = message;
  for (const [key, value] of Object.entries(fields)) {
    const fits = !isReserved(key) || (OPTIONAL_HEADERS.includes(key) && isHeader(key, value));
    put(record, fits ? key : freeKey(key, { ...fields, ...record }), value);
  }
  return record;
}
