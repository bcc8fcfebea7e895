import type { Dialect } from '../../formatters/dialects.js';
import { FORMAT_VERSION, KEYWORDS } from '../../generated/constants.js';
import type { Level } from '../../generated/log-json.js';
import { jsonText } from '../../record/json.js';
import { Bytes, type Piece, pieceOf, WIDEST_CHARACTER } from './bytes.js';
import { writeTranslated } from './dialect.js';
import type { FieldBytes } from './fields.js';
import { writeDigits, writeNineDigits } from './numbers.js';

/** A record whose fields are JSON already. The time is in whole seconds since 1970, and the nanoseconds past them. */
export interface LineParts extends FieldBytes {
  from: string;
  level: Level;
  message: string;
  seconds: number;
  nanos: number;
}

const END = pieceOf('}\n');
const NANO_DIGITS = 9;
/** Stands for the name while a header is made. */
const NAME = '\0name';

/** All from the end of the time to the start of the message, cut where the name goes. */
interface Header {
  before: Piece;
  after: Piece | undefined;
}

function headerOf(dialect: Dialect | undefined, level: Level): Header {
  const head = dialect?.head(level, NAME) ?? {
    _cologneLog: FORMAT_VERSION,
    _from: NAME,
    _level: level,
    _levelString: KEYWORDS[level],
  };
  const json = `${dialect ? 'Z' : ''}",${jsonText(head).slice(1, -1)},"message":`;
  const [before, after] = json.split(jsonText(NAME)).map(pieceOf);
  return { before: before as Piece, after };
}

let textBytes: Bytes | undefined;

/** Puts a line together: in the record's JSON form, or in a dialect. */
export class Style {
  readonly #dialect: Dialect | undefined;
  readonly #headers: Header[];
  #seconds = -1;
  #opening: Piece | undefined;

  constructor(dialect?: Dialect) {
    this.#dialect = dialect;
    this.#headers = KEYWORDS.map((_, level) => headerOf(dialect, level as Level));
  }

  /** Adds a line to a batch, with its line feed. */
  append(line: LineParts, batch: Bytes): void {
    const dialect = this.#dialect;
    const opening = this.#openingAt(line.seconds);
    const { before, after } = this.#headers[line.level] as Header;
    const texts = (line.from.length + line.message.length) * WIDEST_CHARACTER;
    batch.reserve(opening.size + before.size + (after?.size ?? 0) + texts + line.bytes.length);
    let at = batch.piece(opening, batch.length);
    // In the first second of 1970, as under fake timers, the nanoseconds are the whole timestamp.
    at =
      dialect || line.seconds > 0
        ? writeNineDigits(batch.view, line.nanos, at)
        : writeDigits(batch.view, line.nanos, at);
    // A dialect's header is written over the digits that it has no use for.
    if (dialect) at -= NANO_DIGITS - dialect.digits;
    at = batch.piece(before, at);
    if (after) at = batch.piece(after, batch.string(line.from, at));
    at = batch.string(line.message, at);
    at = dialect ? writeTranslated(dialect, line, batch, at) : line.copyTo(batch, at);
    batch.length = batch.piece(END, at);
  }

  /** A line as text, without its line feed. */
  textOf(line: LineParts): string {
    textBytes ??= new Bytes();
    textBytes.clear();
    this.append(line, textBytes);
    return textBytes.buffer.toString('utf8', 0, textBytes.length - 1);
  }

  /** All up to the fraction of the second. */
  #openingAt(seconds: number): Piece {
    if (seconds !== this.#seconds) {
      const key = this.#dialect?.time;
      const time = key ? new Date(seconds * 1000).toISOString().slice(0, -'000Z'.length) : seconds || '';
      this.#opening = pieceOf(`{"${key ?? '_timestamp'}":"${time}`);
      this.#seconds = seconds;
    }
    return this.#opening as Piece;
  }
}

export const PLAIN = new Style();
