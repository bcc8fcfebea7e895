import type { DialectName } from '../../../formatters/dialects.js';
import { FORMAT_VERSION } from '../../../generated/constants.js';
import { isRecord } from '../../../record/header.js';
import type { LogRecord } from '../../../record/types.js';
import { isPlain } from '../../../support/kinds.js';
import { olderFormatOf } from '../../validate/older.js';
import type { Entry } from '../read/entry.js';
import { mayBeInexact, parseExact } from '../read/exact.js';
import { giveUp, looseTime, type TimeReader, Unconvertible } from './assemble.js';
import { fromCobalt, fromCologne1, fromCologne2 } from './cologne.js';
import { fromDialect } from './dialects.js';
import { fromPino } from './pino.js';
import { fromWinston } from './winston.js';

// pino writes these first, so a second one is a field of the user's.
const WRITTEN_FIRST = ['level', 'time', 'name'];

/** An entry's value as its logger meant it, with every digit and every repeated key. */
export function sourceOf({ text, value }: Entry): unknown {
  if (value === undefined || (isPlain(value) && '_timestamp' in value)) return parseExact(text).value;
  return mayBeInexact(text, value) ? parseExact(text, WRITTEN_FIRST).value : value;
}

/** The record for the source of an entry, in whichever format. Throws an `Unconvertible`. */
export function upgrade(source: unknown, timeOf: TimeReader): LogRecord {
  if (!isPlain(source)) giveUp(undefined, source, 'a record, which is an object');
  const format = olderFormatOf(source);
  if (format === 'Cologne 1') return fromCologne1(source);
  if (format === 'Cobalt') return fromCobalt(source);
  if (format === 'pino' || format === 'bunyan') return fromPino(source, format, timeOf);
  if (format === 'winston') return fromWinston(source, timeOf);
  if (format) return fromDialect(source, format.replace(' dialect', '') as DialectName, timeOf);
  const { _cologneLog } = source;
  if (_cologneLog === FORMAT_VERSION) return fromCologne2(source);
  if (_cologneLog !== undefined) giveUp('_cologneLog', _cologneLog, `"1.0.0" or "${FORMAT_VERSION}"`);
  return giveUp(undefined, source, 'a record of Cologne, Cobalt, pino, bunyan or winston');
}

/** Why a value cannot be converted, given what the attempt threw. Any other error is thrown on. */
export function refusalOf(error: unknown, value: unknown): Unconvertible {
  if (error instanceof RangeError) return new Unconvertible(undefined, value, 'less nesting');
  if (error instanceof Unconvertible) return error;
  throw error;
}

/** A record to look at, or why an entry is none. One that has no time gets 0. */
export function recordIn(entry: Entry): LogRecord | Unconvertible | undefined {
  const { text, value, fault } = entry;
  if (fault && fault.kind !== 'bigint') return undefined;
  if (isRecord(value)) {
    const record = (mayBeInexact(text, value) ? parseExact(text).value : value) as LogRecord;
    record._timestamp = BigInt(record._timestamp);
    return record;
  }
  try {
    return upgrade(sourceOf(entry), looseTime);
  } catch (error) {
    return refusalOf(error, value);
  }
}

/** `Formatters.Json` would cut a deeply nested field. This keeps it, or throws a RangeError. */
export const jsonOf = (record: LogRecord): string =>
  JSON.stringify({ ...record, _timestamp: `${record._timestamp}` });
