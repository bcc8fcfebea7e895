import type { Draft, Lasting, Scalar } from '../../record/draft.js';
import { jsonText } from '../../record/json.js';
import { isObject } from '../../support/options.js';
import { Bytes } from './bytes.js';

const TOP = -1;
const COMMA = 44;
/** Up to this many fields, searching their keys is quicker than a Map. */
const FEW = 24;

/** The JSON of lasting fields, and where in it each starts. */
interface Memo {
  view: DataView;
  keys: string[];
  values: unknown[];
  starts: number[];
}

/** The fields of a record as JSON, each with a comma before it. A holder is the place where its member starts. */
export class FieldBytes implements Draft<number> {
  readonly top = TOP;
  readonly bytes = new Bytes();
  /** Of each of the `count` fields: its key, where its bytes are, and its value if that is at hand. */
  count = 0;
  readonly keys: string[] = [];
  readonly #values: unknown[] = [];
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  /** The field that was begun last, and so reaches to the end of the bytes. */
  #last = 0;
  #places: Map<string, number> | undefined;
  /** Whether a field was replaced, which leaves its old bytes among the others. */
  #hasGaps = false;

  clear(): void {
    this.bytes.clear();
    if (this.#places) this.keys.length = this.#values.length = 0;
    this.count = 0;
    this.#places = undefined;
    this.#hasGaps = false;
  }

  put(holder: number, key: string | number, value: Scalar): void {
    const { bytes } = this;
    const at = this.#key(holder, key, typeof value === 'string' ? value.length * 6 : 32);
    this.#commit(holder, key, value, bytes.scalar(value, at));
  }

  open(holder: number, key: string | number, isList: boolean): number {
    const { length } = this.bytes;
    const at = this.#key(holder, key, 0);
    this.bytes.buffer[at] = isList ? 91 : 123;
    this.#commit(holder, key, undefined, at + 1);
    return length;
  }

  close(isList: boolean): void {
    const { bytes } = this;
    bytes.reserve(1);
    bytes.buffer[bytes.length++] = isList ? 93 : 125;
  }

  drop(inner: number): void {
    this.bytes.length = inner;
  }

  get(key: string): unknown {
    const index = this.#find(key);
    if (index < 0 || this.#values[index] !== undefined) return this.#values[index];
    return JSON.parse(
      `{${this.bytes.buffer.toString('utf8', (this.#starts[index] as number) + 1, this.#endOf(index))}}`,
    )[key];
  }

  set(key: string, value: unknown): void {
    if (!isObject(value)) this.put(TOP, key, value as Scalar);
    else {
      const text = jsonText(value);
      this.#commit(TOP, key, value, this.bytes.raw(text, this.#key(TOP, key, text.length * 3)));
    }
  }

  /** Fields that prove to last are encoded once. Those of one request mostly do not. */
  setAll(lasting: Lasting): void {
    const { fields, memo = 0 } = lasting;
    if (typeof memo === 'number') {
      for (const key in fields)
        if (Object.prototype.hasOwnProperty.call(fields, key)) this.set(key, fields[key]);
      lasting.memo = memo < 8 ? memo + 1 : FieldBytes.#memoOf(lasting);
      return;
    }
    const { bytes } = this;
    const { view, keys, values, starts } = memo as Memo;
    const size = starts[keys.length] as number;
    bytes.reserve(size);
    const start = bytes.length;
    bytes.copy(view, 0, size, start);
    for (let index = 0; index < keys.length; index++)
      this.#commit(TOP, keys[index] as string, values[index], start + (starts[index + 1] as number));
  }

  /** Writes all fields to `target`, which has room for them. */
  copyTo(target: Bytes, start: number): number {
    const { view, length } = this.bytes;
    if (!this.#hasGaps) return target.copy(view, 0, length, start);
    let at = start;
    for (let index = 0; index < this.count; index++) at = this.copyField(index, target, at);
    return at;
  }

  copyField(index: number, target: Bytes, at: number): number {
    return target.copy(this.bytes.view, this.#starts[index] as number, this.#endOf(index), at);
  }

  static #scratch: FieldBytes | undefined;

  static #memoOf({ fields }: Lasting): Memo {
    FieldBytes.#scratch ??= new FieldBytes();
    const draft = FieldBytes.#scratch;
    draft.clear();
    draft.setAll({ fields });
    const { buffer, length } = draft.bytes;
    return {
      view: new DataView(buffer.buffer.slice(0, length + 8)),
      keys: Object.keys(fields),
      values: Object.values(fields),
      starts: [...draft.#starts.slice(0, draft.count), length],
    };
  }

  /** Writes what comes before a value, with room for `size` bytes after it. */
  #key(holder: number, key: string | number, size: number): number {
    const { bytes } = this;
    bytes.reserve(size + (typeof key === 'string' ? key.length * 6 : 0) + 16);
    const { buffer } = bytes;
    let at = bytes.length;
    if (typeof key === 'number') {
      if (key > 0) buffer[at++] = COMMA;
      return at;
    }
    if (holder === TOP || buffer[at - 1] !== 123) buffer[at++] = COMMA;
    return bytes.key(key, at);
  }

  /** Takes the bytes up to `end` for good. Whatever throws before this leaves no trace. */
  #commit(holder: number, key: string | number, value: unknown, end: number): void {
    const { bytes } = this;
    if (holder === TOP) {
      let index = this.#find(key as string);
      if (index >= 0) this.#hasGaps = true;
      else {
        this.#places?.set(key as string, this.count);
        index = this.count++;
        this.keys[index] = key as string;
      }
      this.#ends[this.#last] = this.#starts[index] = bytes.length;
      this.#values[index] = value;
      this.#last = index;
    }
    bytes.length = end;
  }

  #find(key: string): number {
    const { keys, count } = this;
    if (count > FEW) {
      this.#places ??= new Map(keys.slice(0, count).map((each, index) => [each, index]));
      return this.#places.get(key) ?? -1;
    }
    for (let index = 0; index < count; index++) if (keys[index] === key) return index;
    return -1;
  }

  #endOf(index: number): number {
    return index === this.#last ? this.bytes.length : (this.#ends[index] as number);
  }
}
