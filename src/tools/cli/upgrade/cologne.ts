import type { Level } from '../../../generated/log-json.js';
import { DEFAULT_NAME } from '../../../record/header.js';
import { DEBUG, INFO, LEVEL, toLevel } from '../../../record/levels.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import { fromIso, scaled, UNIT } from '../time.js';
import { assemble, giveUp, inRange } from './assemble.js';

/** What sets one generation of the format apart. */
interface Dialect {
  name: string;
  level: Level;
  time: string;
  timestamp(digits: string): bigint | undefined;
}

const COLOGNE_2: Dialect = {
  name: DEFAULT_NAME,
  level: INFO,
  time: 'a whole number of nanoseconds since 1970',
  // A fraction shows that the unit is not nanoseconds.
  timestamp: (digits) =>
    /\.\d*[1-9]\d*$/.test(digits) ? undefined : scaled(digits.replace(/n$/, ''), UNIT.nanoseconds),
};

const COLOGNE_1: Dialect = {
  name: DEFAULT_NAME,
  level: INFO,
  time: 'milliseconds since 1970',
  timestamp: (digits) => scaled(digits, UNIT.milliseconds),
};

const COBALT: Dialect = {
  name: 'Generic Cobalt Logger',
  level: DEBUG,
  time: 'milliseconds or microseconds since 1970',
  // 1e14 is 1973 in microseconds and the year 5138 in milliseconds, so no real time can be both.
  timestamp: (digits) => scaled(digits, Number(digits) < 1e14 ? UNIT.milliseconds : UNIT.microseconds),
};

function levelOf(number: unknown, keyword: unknown, fallback: Level): Level {
  // The number decides: Cobalt calls level 0 CRIT.
  if (number != null) return toLevel(number) ?? giveUp('_level', number, LEVEL.accepts);
  return keyword == null ? fallback : (toLevel(keyword) ?? giveUp('_levelString', keyword, LEVEL.accepts));
}

function upgrade(dialect: Dialect, source: Fields): LogRecord {
  const { _timestamp, _cologneLog, _from, _level, _levelString, message, ...fields } = source;
  const time = isString(_timestamp)
    ? (dialect.timestamp(_timestamp) ?? fromIso(_timestamp, 'refuse'))
    : undefined;
  return assemble({
    timestamp: inRange(time) ?? giveUp('_timestamp', _timestamp, dialect.time),
    from: _from ?? dialect.name,
    level: levelOf(_level, _levelString, dialect.level),
    message,
    fields,
  });
}

export const fromCologne2 = (source: Fields): LogRecord => upgrade(COLOGNE_2, source);
export const fromCologne1 = (source: Fields): LogRecord => upgrade(COLOGNE_1, source);
export const fromCobalt = ({ _cobaltLog, ...source }: Fields): LogRecord => upgrade(COBALT, source);
