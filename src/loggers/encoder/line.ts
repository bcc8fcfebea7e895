import { FORMAT_VERSION, KEYWORDS } from '../../generated/constants.js';
import type { Level } from '../../generated/log-json.js';
import { now } from '../../record/clock.js';
import { rebuild } from '../../record/foreign.js';
import { asRecord, isRequired } from '../../record/header.js';
import { DEFAULT_LIMITS, WIDEST } from '../../record/limits.js';
import type { Line } from '../../record/line.js';
import type { LogRecord } from '../../record/types.js';
import { Walk } from '../../record/walk.js';
import { isString } from '../../support/options.js';
import { FieldBytes } from './fields.js';
import { type LineParts, PLAIN } from './style.js';

/** A record that was made or changed by hand can hold anything. This gives one whose header can be written. */
const withSoundHeader = (record: LogRecord): LogRecord =>
  typeof record._timestamp === 'bigint' &&
  record._timestamp >= 0 &&
  record._cologneLog === FORMAT_VERSION &&
  isString(record._from) &&
  typeof record._level === 'number' &&
  record._levelString === (KEYWORDS[record._level] ?? 0) &&
  isString(record.message)
    ? record
    : rebuild(record, { limits: DEFAULT_LIMITS });

/** A record as the bytes of its JSON form. The fields are written first, since the message may quote them. */
export class JsonLine extends FieldBytes implements Line, LineParts {
  from = '';
  level: Level = 0;
  message = '';
  seconds = 0;
  nanos = 0;

  toRecord(): LogRecord {
    const json = JSON.parse(PLAIN.textOf(this));
    return asRecord({ ...json, _timestamp: BigInt(json._timestamp) });
  }

  release(): void {
    this.clear();
    spare = this;
  }
}

let spare: JsonLine | undefined;

function emptyLine(from: string, level: Level, seconds: number, nanos: number): JsonLine {
  // A getter that logs needs a second line while the first is in use.
  const line = spare ?? new JsonLine();
  spare = undefined;
  line.from = from;
  line.level = level;
  line.seconds = seconds;
  line.nanos = nanos;
  return line;
}

/** The line for a call that is being made now. */
export function startLine(from: string, level: Level): JsonLine {
  const micros = now();
  const seconds = Math.floor(micros / 1e6);
  return emptyLine(from, level, seconds, ((micros - seconds * 1e6) * 1000) | 0);
}

/** The line for a record that is made already. */
export function lineOf(given: LogRecord): JsonLine {
  const record = withSoundHeader(given);
  const { _from, _level, _timestamp } = record;
  const line = emptyLine(
    _from,
    _level,
    Number(_timestamp / 1_000_000_000n),
    Number(_timestamp % 1_000_000_000n),
  );
  const walk = Walk.start({ limits: WIDEST }, WIDEST.size);
  for (const key in record)
    if (!isRequired(key) && Object.prototype.hasOwnProperty.call(record, key))
      walk.write(line, line.top, key, record[key]);
  line.message = record.message;
  return line;
}
