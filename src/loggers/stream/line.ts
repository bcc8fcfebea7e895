import { FORMAT_VERSION, KEYWORDS } from '../../generated/constants.js';
import type { Level } from '../../generated/log-json.js';
import { now } from '../../record/clock.js';
import { rebuild } from '../../record/foreign.js';
import { asRecord, isRequired } from '../../record/header.js';
import { jsonText } from '../../record/json.js';
import { DEFAULT_LIMITS, WIDEST } from '../../record/limits.js';
import { LINES, type Line, type LineStarter } from '../../record/line.js';
import type { Logger, LogRecord } from '../../record/types.js';
import { Walk } from '../../record/walk.js';
import { isString } from '../../support/options.js';
import { Bytes } from './bytes.js';
import { FieldBytes } from './fields.js';

/** Where a logger takes a line, if it does. */
export const TAKER = Symbol();

export interface LineTaker {
  writeLine(line: JsonLine): void;
}

const takerOf = (logger: Logger) => (logger as { [TAKER]?: LineTaker })[TAKER];

/** Text that repeats, encoded once. */
interface Piece {
  view: DataView;
  size: number;
}

function pieceOf(text: string): Piece {
  const { buffer, byteOffset, length } = Buffer.from(`${text}        `);
  return { view: new DataView(buffer, byteOffset), size: length - 8 };
}

const headers = new Map<string, Piece[]>();

/** All from the end of the timestamp to the start of the message. The bound is for names that do not repeat. */
function headerOf(from: string, level: Level): Piece {
  let byLevel = headers.get(from);
  if (!byLevel) {
    if (headers.size >= 2000) headers.clear();
    byLevel = [];
    if (from.length <= 300) headers.set(from, byLevel);
  }
  byLevel[level] ??= pieceOf(
    `","_cologneLog":"${FORMAT_VERSION}","_from":${jsonText(from)},"_level":${level},"_levelString":"${KEYWORDS[level]}","message":`,
  );
  return byLevel[level];
}

let opening = { seconds: -1, ...pieceOf('') };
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

let scratch: Bytes | undefined;
let spare: JsonLine | undefined;

/** A record as the bytes of its JSON form. The fields are written first, since the message may quote them. */
export class JsonLine extends FieldBytes implements Line {
  from = '';
  _level: Level = 0;
  message = '';
  /** The time: whole seconds since 1970, and the nanoseconds past them. */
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

  /** The most bytes that `appendTo` adds. */
  get size(): number {
    return 160 + (this.from.length + this.message.length) * 6 + this.bytes.length;
  }

  /** Adds the whole line to a batch, with its line feed. */
  appendTo(batch: Bytes): void {
    batch.reserve(this.size);
    const { view, size } = headerOf(this.from, this._level);
    const { seconds } = this;
    if (seconds !== opening.seconds) opening = { seconds, ...pieceOf(`{"_timestamp":"${seconds || ''}`) };
    let at = batch.digits(
      this.nanos,
      seconds === 0 ? 1 : 9,
      batch.copy(opening.view, 0, opening.size, batch.length),
    );
    at = this.copyTo(batch, batch.string(this.message, batch.copy(view, 0, size, at)));
    batch.length = batch.ascii('}\n', at);
  }

  /** The line as text, without its line feed. */
  override toString(): string {
    scratch ??= new Bytes();
    scratch.clear();
    this.appendTo(scratch);
    return scratch.buffer.toString('utf8', 0, scratch.length - 1);
  }

  [LINES](logger: Logger): unknown {
    const taker = takerOf(logger);
    if (taker) return taker.writeLine(this);
    // A getter has added this logger since the line was started.
    const json = JSON.parse(`${this}`);
    return logger.log(asRecord({ ...json, _timestamp: BigInt(json._timestamp) }));
  }

  release(): void {
    this.clear();
    spare = this;
  }
}
