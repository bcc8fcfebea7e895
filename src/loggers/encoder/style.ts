import type { Dialect } from '../../formatters/dialects.js';
import { FORMAT_VERSION, KEYWORDS } from '../../generated/constants.js';
import type { Level } from '../../generated/log-json.js';
import { jsonText } from '../../record/json.js';
import { detached, wellFormed } from '../../support/strings.js';
import { Bytes, type Piece, pieceOf } from './bytes.js';
import { writeTranslated } from './dialect.js';
import type { FieldBytes } from './fields.js';

/** A record whose fields are JSON already. The time is in whole seconds since 1970, and the nanoseconds past them. */
export interface LineParts extends FieldBytes {
  from: string;
  level: Level;
  message: string;
  seconds: number;
  nanos: number;
}

/** The closing brace and the line feed. */
const END = 0x7d0a;

let scratch: Bytes | undefined;

/** Puts a line together: in the record's JSON form, or in a dialect. */
export class Style {
  readonly #dialect: Dialect | undefined;
  readonly #headers = new Map<string, Piece[]>();
  #seconds = -1;
  #opening: Piece | undefined;

  constructor(dialect?: Dialect) {
    this.#dialect = dialect;
  }

  /** Adds a line to a batch, with its line feed. */
  append(line: LineParts, batch: Bytes): void {
    const dialect = this.#dialect;
    const opening = this.#openingAt(line.seconds);
    const header = this.#headerOf(line.from, line.level);
    batch.reserve(opening.size + 9 + header.size + line.message.length * 6 + line.bytes.length + 4);
    let at = batch.piece(opening, batch.length);
    at = dialect || line.seconds > 0 ? batch.nineDigits(line.nanos, at) : batch.digits(line.nanos, at);
    // A dialect's header is written over the digits that it has no use for.
    if (dialect) at -= 9 - dialect.digits;
    at = batch.string(line.message, batch.piece(header, at));
    at = dialect ? writeTranslated(dialect, line, batch, at) : line.copyTo(batch, at);
    batch.view.setUint16(at, END);
    batch.length = at + 2;
  }

  /** A line as text, without its line feed. */
  textOf(line: LineParts): string {
    scratch ??= new Bytes();
    scratch.clear();
    this.append(line, scratch);
    return scratch.buffer.toString('utf8', 0, scratch.length - 1);
  }

  /** All up to the fraction of the second. */
  #openingAt(seconds: number): Piece {
    if (seconds !== this.#seconds) {
      const key = this.#dialect?.time;
      const time = key ? new Date(seconds * 1000).toISOString().slice(0, -4) : seconds || '';
      this.#opening = pieceOf(`{"${key ?? '_timestamp'}":"${time}`);
      this.#seconds = seconds;
    }
    return this.#opening as Piece;
  }

  /** All from the end of the time to the start of the message. The bounds are for names that do not repeat. */
  #headerOf(_from: string, _level: Level): Piece {
    let byLevel = this.#headers.get(_from);
    if (!byLevel) {
      if (this.#headers.size >= 2000) this.#headers.clear();
      byLevel = [];
      if (_from.length <= 300) this.#headers.set(detached(_from), byLevel);
    }
    if (!byLevel[_level]) {
      const head = this.#dialect?.head(_level, wellFormed(_from)) ?? {
        _cologneLog: FORMAT_VERSION,
        _from: wellFormed(_from),
        _level,
        _levelString: KEYWORDS[_level],
      };
      byLevel[_level] = pieceOf(`${this.#dialect ? 'Z' : ''}",${jsonText(head).slice(1, -1)},"message":`);
    }
    return byLevel[_level];
  }
}

export const PLAIN = new Style();
