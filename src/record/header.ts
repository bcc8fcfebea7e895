import {
  DIRECTIONS,
  FORMAT_VERSION,
  KEYWORDS,
  RESERVED_KEYS,
  TIMESTAMP_PATTERN,
} from '../generated/constants.js';
import type { Level, LogJson } from '../generated/log-json.js';
import type { Fields } from '../support/kinds.js';
import { isObject, isString } from '../support/options.js';
import { now } from './clock.js';
import type { LogRecord } from './types.js';

export const DEFAULT_NAME = 'Generic Cologne Logger';
export const MAX_NAME = 250;

function toJSON(this: LogRecord): LogJson {
  return { ...this, _timestamp: `${this._timestamp}` } as LogJson;
}

/** Lets `JSON.stringify` give a record's JSON form. The method is not among the keys, and a field may replace it. */
export const asRecord = (record: LogRecord): LogRecord =>
  Object.hasOwn(record, 'toJSON')
    ? record
    : Object.defineProperty(record, 'toJSON', { value: toJSON, writable: true, configurable: true });

export const newRecord = (
  from: string,
  level: Level,
  message: string,
  timestamp = BigInt(now()) * 1000n,
): LogRecord =>
  asRecord({
    _timestamp: timestamp,
    _cologneLog: FORMAT_VERSION,
    _from: from,
    _level: level,
    _levelString: KEYWORDS[level],
    message,
  });

/** The user's fields and the optional header: what another format has no place of its own for. */
export function fieldsOf(record: Fields): Fields {
  const { _timestamp, _cologneLog, _from, _level, _levelString, message, ...fields } = record;
  return fields;
}

export const isRequired = (key: string): boolean =>
  key === '_timestamp' ||
  key === '_cologneLog' ||
  key === '_from' ||
  key === '_level' ||
  key === '_levelString' ||
  key === 'message';

/** Whether a key belongs to the header or is `message`. */
export const isReserved = (key: string): boolean =>
  key === 'message' || (key[0] === '_' && (RESERVED_KEYS as readonly string[]).includes(key));

/** `key` with as many `_` appended as it takes to be free. */
export function keyBeside(key: string, isTaken: (key: string) => boolean): string {
  let free = `${key}_`;
  while (isTaken(free)) free += '_';
  return free;
}

/** The same, for a key that has to be free in all of `holders`. */
export const freeKey = (key: string, ...holders: object[]): string =>
  keyBeside(key, (free) => holders.some((holder) => Object.hasOwn(holder, free)));

const isCount = (value: unknown) => Number.isInteger(value) && (value as number) >= 0;

const HEADER: Record<string, (value: unknown) => boolean> = {
  _timestamp: (value) => (typeof value === 'bigint' || isString(value)) && TIMESTAMP_PATTERN.test(`${value}`),
  _cologneLog: (value) => value === FORMAT_VERSION,
  _from: isString,
  _level: (value) => typeof value === 'number' && value in KEYWORDS,
  _levelString: (value) => (KEYWORDS as readonly unknown[]).includes(value),
  _indentLevel: isCount,
  _color: isString,
  _separator: (value) => typeof value === 'boolean',
  _sequence: (value) =>
    isObject(value) &&
    Object.keys(value).length === 3 &&
    isString(value.id) &&
    (DIRECTIONS as readonly unknown[]).includes(value.direction) &&
    Number.isFinite(value.elapsed) &&
    (value.elapsed as number) >= 0,
  _caller: (value) =>
    isObject(value) &&
    Object.keys(value).length === (isCount(value.column) ? 3 : 2) &&
    isString(value.file) &&
    isCount(value.line),
};

/** Whether `key` is a header field and `value` is what the schema allows there, in either form. */
export const isHeader = (key: string, value: unknown): boolean =>
  Object.hasOwn(HEADER, key) && (HEADER[key] as (value: unknown) => boolean)(value);

/** Whether a value is a record, in memory or parsed from JSON, whichever copy of Cologne built it. */
export const isRecord = (value: unknown): value is Fields & Omit<LogRecord, '_timestamp'> =>
  isObject(value) &&
  value._cologneLog === FORMAT_VERSION &&
  isString(value.message) &&
  KEYWORDS[value._level as Level] === value._levelString &&
  Object.keys(HEADER).every((key) => (!isRequired(key) && !(key in value)) || isHeader(key, value[key]));
