import type { Draft, ReadyFields, Scalar } from '../../record/draft.js';
import { jsonText } from '../../record/json.js';
import { isObject } from '../../support/options.js';
import { Bytes, type Piece } from './bytes.js';
import { ITEM, type Key, Keys } from './keys.js';

const TOP = -1;

/** The JSON of lasting fields, and where in it each ends. */
interface Memo {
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

  put(holder: number, name: string | number, value: Scalar): void {
    const key = this.#keyOf(name);
    const at = this.#lead(key, typeof value === 'string' ? value.length * 6 : 32);
    this.#commit(holder, key, value, this.bytes.scalar(value, at));
  }

  open(holder: number, name: string | number): number {
    const key = this.#keyOf(name);
    const at = this.#lead(key, 0);
    this.#commit(holder, key, undefined, at);
    return at;
  }

  /** The opening bracket takes the place of the first member's comma. */
  close(inner: number, isList: boolean): void {
    const { bytes } = this;
    bytes.reserve(2);
    const end = Math.max(bytes.length, inner + 1);
    bytes.buffer[inner] = isList ? 91 : 123;
    bytes.buffer[end] = isList ? 93 : 125;
    bytes.length = end + 1;
  }

  drop(inner: number, name: string | number): void {
    this.bytes.length = inner - this.#keyOf(name).size;
  }

  get(name: string): unknown {
    const field = this.#keys.find(name);
    if (!field || field.start < 0 || field.value !== undefined) return field?.value;
    return JSON.parse(`{${this.bytes.buffer.toString('utf8', field.start + 1, this.#endOf(field))}}`)[name];
  }

  putCopy(holder: number, name: string | number, value: object): void {
    const text = jsonText(value);
    const key = this.#keyOf(name);
    this.#commit(holder, key, value, this.bytes.raw(text, this.#lead(key, text.length * 3)));
  }

  set(name: string, value: unknown): void {
    if (isObject(value)) this.putCopy(TOP, name, value);
    else this.put(TOP, name, value as Scalar);
  }

  /** Fields that prove to last are encoded once. Those of one request mostly do not. */
  setAll(ready: ReadyFields): void {
    const { bytes } = this;
    const start = bytes.length;
    const { fields, encoded } = ready;
    if (!encoded) {
      for (const name in fields)
        if (Object.prototype.hasOwnProperty.call(fields, name)) this.set(name, fields[name]);
      ready.uses = (ready.uses ?? 0) + 1;
      if (ready.uses > 8) ready.encoded = this.#memoOf(ready, start);
      return;
    }
    const { json, fields: places } = encoded as Memo;
    bytes.reserve(json.size);
    // Taking a key that is new writes past the end of the bytes, so the JSON comes after the keys.
    for (let index = 0; index < places.length; index++) {
      const { name, value, end } = places[index] as Memo['fields'][number];
      this.#commit(TOP, this.#keys.take(name), value, start + end);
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
  #memoOf({ fields }: ReadyFields, start: number): Memo {
    return {
      json: this.bytes.cut(start, this.bytes.length),
      fields: Object.entries(fields).map(([name, value]) => ({
        name,
        value,
        end: this.#endOf(this.#keys.find(name) as Key) - start,
      })),
    };
  }

  #keyOf(name: string | number): Key {
    return typeof name === 'string' ? this.#keys.take(name) : ITEM;
  }

  /** Writes what comes before a value, with room for `size` bytes after it. */
  #lead(key: Key, size: number): number {
    const { bytes } = this;
    bytes.reserve(key.size + size + 16);
    return bytes.piece(key, bytes.length);
  }

  /** Takes the bytes up to `end` for good. Whatever throws before this leaves no trace. */
  #commit(holder: number, field: Key, value: unknown, end: number): void {
    const { bytes } = this;
    const begun = this.#begun;
    if (holder === TOP) {
      if (field.start >= 0) this.#hasGaps = true;
      else this.fields[this.count++] = field;
      if (begun) begun.end = bytes.length;
      field.start = bytes.length;
      field.value = value;
      this.#begun = field;
    }
    bytes.length = end;
  }

  #endOf(field: Key): number {
    return field === this.#begun ? this.bytes.length : field.end;
  }
}
