import type { Draft, ReadyFields, Scalar } from '../../record/draft.js';
import { jsonText } from '../../record/json.js';
import { isObject } from '../../support/options.js';
import { Bytes, COMMA, type Piece, UTF8_CHARACTER, WIDEST_CHARACTER } from './bytes.js';
import { type Key, Keys } from './keys.js';
import { hasLongFraction } from './numbers.js';

const TOP = -1;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
/** Bound fields are encoded for good once so many lines have held them. That gains 18% for a child. */
const USES_TO_KEEP = 8;
const SHORTEST_SERIES = 16;

/** The JSON of bound fields, and where in it each ends. */
interface Encoded {
  json: Piece;
  fields: { name: string; value: unknown; end: number }[];
}

/** The fields of a record as JSON, each with a comma before it. A holder is the place of its bracket. */
export class FieldBytes implements Draft<number> {
  readonly top = TOP;
  readonly bytes = new Bytes();
  /** The first `count` are the fields, in their order. */
  readonly fields: Key[] = [];
  count = 0;
  readonly #keys = new Keys(this.bytes);
  /** The field that was begun last, and so reaches to the end of the bytes. */
  #begun: Key | undefined;
  /** Whether a field was replaced, which leaves its old bytes among the others. */
  #hasGaps = false;

  clear(): void {
    for (let index = 0; index < this.count; index++) {
      const field = this.fields[index] as Key;
      field.start = -1;
      field.value = undefined;
    }
    if (this.#keys.trim()) this.fields.length = 0;
    this.bytes.clear();
    this.count = 0;
    this.#begun = undefined;
    this.#hasGaps = false;
  }

  knows(name: string): boolean {
    return this.#keys.seek(name) !== undefined;
  }

  put(holder: number, name: string | number, value: Scalar): void {
    const size = typeof value === 'string' ? value.length * WIDEST_CHARACTER : 0;
    this.#keep(holder, name, value, this.bytes.scalar(value, this.#lead(holder, name, size)));
  }

  putCopy(holder: number, name: string | number, value: object): void {
    const json = jsonText(value);
    const at = this.#lead(holder, name, json.length * UTF8_CHARACTER);
    this.#keep(holder, name, value, this.bytes.raw(json, at));
  }

  /** A series of measurements takes a quarter less time in one call of the engine. The last item stands for all. */
  wantsCopy(list: unknown[]): boolean {
    if (list.length < SHORTEST_SERIES) return false;
    // Only the walk may call a getter.
    const last: unknown = Object.getOwnPropertyDescriptor(list, list.length - 1)?.value;
    return typeof last === 'number' && hasLongFraction(last);
  }

  open(holder: number, name: string | number): number {
    this.#keep(holder, name, undefined, this.#lead(holder, name, 0));
    return this.bytes.length;
  }

  /** The opening bracket takes the place of the first member's comma. */
  close(inner: number, isList: boolean): void {
    const { bytes } = this;
    bytes.reserve(0);
    const end = Math.max(bytes.length, inner + 1);
    bytes.buffer[inner] = isList ? OPEN_LIST : OPEN_OBJECT;
    bytes.buffer[end] = isList ? CLOSE_LIST : CLOSE_OBJECT;
    bytes.length = end + 1;
  }

  drop(inner: number, name: string | number): void {
    this.bytes.length = inner - (typeof name === 'string' ? Buffer.byteLength(`,${jsonText(name)}:`) : 1);
  }

  keys(): string[] {
    const names: string[] = [];
    for (let index = 0; index < this.count; index++) names.push((this.fields[index] as Key).name);
    return names;
  }

  get(name: string): unknown {
    const field = this.#keys.find(name);
    if (!field || field.start < 0 || field.value !== undefined) return field?.value;
    return JSON.parse(`{${this.bytes.buffer.toString('utf8', field.start + 1, this.#endOf(field))}}`)[name];
  }

  set(name: string, value: unknown): void {
    if (isObject(value)) this.putCopy(TOP, name, value);
    else this.put(TOP, name, value as Scalar);
  }

  setAll(ready: ReadyFields): void {
    const { bytes } = this;
    const start = bytes.length;
    const { fields, encoded } = ready;
    if (!encoded) {
      for (const name in fields)
        if (Object.prototype.hasOwnProperty.call(fields, name)) this.set(name, fields[name]);
      ready.uses = (ready.uses ?? 0) + 1;
      if (ready.uses > USES_TO_KEEP) ready.encoded = this.#encode(ready, start);
      return;
    }
    const { json, fields: places } = encoded as Encoded;
    bytes.reserve(json.size);
    // Taking a key that is new writes past the end of the bytes, so the JSON comes after the keys.
    for (let index = 0; index < places.length; index++) {
      const { name, value, end } = places[index] as Encoded['fields'][number];
      this.#commit(this.#keys.take(name), value, start + end);
    }
    bytes.piece(json, start);
  }

  /** Writes all fields to `target`, which has room for them. */
  copyTo(target: Bytes, start: number): number {
    const { view, length } = this.bytes;
    if (!this.#hasGaps) return target.copy(view, 0, length, start);
    let at = start;
    for (let index = 0; index < this.count; index++)
      at = this.copyField(this.fields[index] as Key, target, at);
    return at;
  }

  copyField(field: Key, target: Bytes, at: number): number {
    return target.copy(this.bytes.view, field.start, this.#endOf(field), at);
  }

  /** Keeps the fields that were just written, from `start` on. */
  #encode({ fields }: ReadyFields, start: number): Encoded {
    return {
      json: this.bytes.cut(start, this.bytes.length),
      fields: Object.entries(fields).map(([name, value]) => ({
        name,
        value,
        end: this.#endOf(this.#keys.find(name) as Key) - start,
      })),
    };
  }

  /** Writes what comes before a value, with room for `size` bytes after it. */
  #lead(holder: number, name: string | number, size: number): number {
    const { bytes } = this;
    if (typeof name === 'number') {
      bytes.reserve(size);
      bytes.buffer[bytes.length] = COMMA;
      return bytes.length + 1;
    }
    const key = holder === TOP ? this.#keys.take(name) : this.#keys.takeNested(name);
    bytes.reserve((key ? key.size : name.length * WIDEST_CHARACTER) + size);
    return key ? bytes.piece(key, bytes.length) : bytes.key(name, bytes.length);
  }

  #keep(holder: number, name: string | number, value: unknown, end: number): void {
    if (holder === TOP) this.#commit(this.#keys.take(name as string), value, end);
    else this.bytes.length = end;
  }

  /** Takes the bytes up to `end` as a field. Whatever throws before this leaves no trace. */
  #commit(field: Key, value: unknown, end: number): void {
    const { bytes } = this;
    if (field.start >= 0) this.#hasGaps = true;
    else this.fields[this.count++] = field;
    if (this.#begun) this.#begun.end = bytes.length;
    field.start = bytes.length;
    field.value = value;
    this.#begun = field;
    bytes.length = end;
  }

  #endOf(field: Key): number {
    return field === this.#begun ? this.bytes.length : field.end;
  }
}
