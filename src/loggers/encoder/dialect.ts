import type { Dialect } from '../../formatters/dialects.js';
import { type Passage, translate } from '../../formatters/services/translate.js';
import type { Scalar } from '../../record/draft.js';
import { jsonText } from '../../record/json.js';
import type { Fields } from '../../support/kinds.js';
import { isObject, isString } from '../../support/options.js';
import { detached } from '../../support/strings.js';
import { type Bytes, type Piece, pieceOf, WIDEST_CHARACTER } from './bytes.js';
import type { FieldBytes } from './fields.js';
import type { Key } from './keys.js';

type NamedFields = FieldBytes & { from: string };

/** Room for a number, the punctuation of a field and the end of the line. */
const FIELD_ROOM = 48;

/** By a log's name, the JSON that a dialect last made of it. The limits are for names that do not repeat. */
const names = new Map<string, { make: unknown; piece: Piece }>();
const MOST_NAMES = 2000;
const LONGEST_NAME = 300;

/** Takes fields from a line into a batch. Those that a dialect keeps are copied as bytes. */
class BytePassage implements Passage {
  readonly from: string;
  readonly count: number;
  readonly get: Passage['get'];
  /** Where the next field goes in the batch. */
  at: number;
  readonly #line: NamedFields;
  readonly #batch: Bytes;

  constructor(line: NamedFields, batch: Bytes, at: number) {
    this.from = line.from;
    this.count = line.count;
    this.get = (key) => line.get(key);
    this.at = at;
    this.#line = line;
    this.#batch = batch;
  }

  keyAt(index: number): string {
    return (this.#line.fields[index] as Key).name;
  }

  keep(index: number): void {
    this.at = this.#line.copyField(this.#line.fields[index] as Key, this.#batch, this.at);
  }

  write(key: string, value: unknown): void {
    if (value === undefined) return;
    const batch = this.#batch;
    this.#reserve(key.length + (isString(value) ? value.length : 0));
    this.at = batch.key(key, this.at);
    if (!isObject(value)) this.at = batch.scalar(value as Scalar, this.at);
    else if (Array.isArray(value)) {
      const json = jsonText(value);
      this.#reserve(json.length);
      this.at = batch.raw(json, this.at);
    } else this.#writeObject(value);
  }

  /** Without the cache, a line for Google took about a third longer. */
  writeName(make: (name: string) => Fields): void {
    const { from } = this;
    let cached = names.get(from);
    if (cached?.make !== make) {
      cached = { make, piece: pieceOf(`,${jsonText(make(from)).slice(1, -1)}`) };
      if (names.size >= MOST_NAMES) names.clear();
      if (from.length <= LONGEST_NAME) names.set(detached(from), cached);
    }
    const { piece } = cached;
    this.#reserve(piece.size);
    this.at = this.#batch.piece(piece, this.at);
  }

  /** With `jsonText` for its one small object, a line took nearly twice as long. */
  #writeObject(object: Fields): void {
    const start = this.at;
    for (const key of Object.keys(object)) this.write(key, object[key]);
    this.#reserve(0);
    // The opening brace takes the place of the first member's comma.
    const afterBrace = this.#batch.ascii('{', start);
    this.at = this.#batch.ascii('}', Math.max(this.at, afterBrace));
  }

  /** The fields that are still to be kept need their room too. */
  #reserve(characters: number): void {
    const size = characters * WIDEST_CHARACTER + this.#line.bytes.length + FIELD_ROOM;
    this.#batch.reserve(this.at - this.#batch.length + size, this.at);
  }
}

/** Writes a line's fields as a dialect has them, from `start` on, and returns where they end. */
export function writeTranslated(dialect: Dialect, line: NamedFields, batch: Bytes, start: number): number {
  const passage = new BytePassage(line, batch, start);
  translate(dialect, passage);
  return passage.at;
}
