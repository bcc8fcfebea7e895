import { FORMAT_VERSION, KEYWORDS } from '../../generated/constants.js';
import type { Level } from '../../generated/log-json.js';
import { now } from '../../record/clock.js';
import { rebuild } from '../../record/foreign.js';
import { asRecord, isRequired } from '../../record/header.js';
import { DEFAULT_LIMITS, WIDEST } from '../../record/limits.js';
import { LINES, type Line, type LineStarter } from '../../record/line.js';
import type { Logger, LogRecord } from '../../record/types.js';
import { Walk } from '../../record/walk.js';
import { isString } from '../../support/options.js';
import { FieldBytes } from './fields.js';
import { type LineParts, PLAIN } from './style.js';

/** Where a logger takes a line, if it does. */
export const TAKER = Symbol();

export type LineTaker = (line: JsonLine) => void;

const takerOf = (logger: Logger) => (logger as { [TAKER]?: LineTaker })[TAKER];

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

let spare: JsonLine | undefined;

/** A record as the bytes of its JSON form. The fields are written first, since the message may quote them. */
export class JsonLine extends FieldBytes implements Line, LineParts {
  from = '';
  _level: Level = 0;
  message = '';
  seconds = 0;
  nanos = 0;

  static #start(from: string, level: Level, seconds: number, nanos: number): JsonLine {
    // A getter that logs needs a second line while the first is in use.
    const line = spare ?? new JsonLine();
    spare = undefined;
    line.from = from;
    line._level = level;
    line.seconds = seconds;
    line.nanos = nanos;
    return line;
  }

  /** The line for a call that is being made now. */
  static readonly forCall: NonNullable<LineStarter[typeof LINES]> = (outlets, from, level) => {
    for (let index = 0; index < outlets.length; index++) {
      const { logger, threshold } = outlets[index] as (typeof outlets)[number];
      if (level <= threshold && !takerOf(logger)) return undefined;
    }
    const micros = now();
    const seconds = Math.floor(micros / 1e6);
    return JsonLine.#start(from, level, seconds, ((micros - seconds * 1e6) * 1000) | 0);
  };

  static of(given: LogRecord): JsonLine {
    const record = withSoundHeader(given);
    const { _from, _level, _timestamp } = record;
    const line = JsonLine.#start(
      _from,
      _level,
      Number(_timestamp / 1_000_000_000n),
      Number(_timestamp % 1_000_000_000n),
    );
    const walk = new Walk({ limits: WIDEST }, WIDEST.size);
    for (const key in record)
      if (!isRequired(key) && Object.prototype.hasOwnProperty.call(record, key))
        walk.write(line, line.top, key, record[key]);
    line.message = record.message;
    return line;
  }

  [LINES](logger: Logger): unknown {
    const taker = takerOf(logger);
    if (taker) return taker(this);
    // A getter has added this logger since the line was started.
    const json = JSON.parse(PLAIN.textOf(this));
    return logger.log(asRecord({ ...json, _timestamp: BigInt(json._timestamp) }));
  }

  release(): void {
    this.clear();
    spare = this;
  }
}
