import { type Fields, put } from '../support/kinds.js';
import { isFunction } from '../support/options.js';

export type Scalar = string | number | boolean | null;

/** Where a walk puts what it finds. A `Holder` stands for an open object or array, and an index is an item's key. */
export interface Output<Holder> {
  put(holder: Holder, key: string | number, value: Scalar): void;
  open(holder: Holder, key: string | number, isList: boolean): Holder;
  close?(inner: Holder, isList: boolean): void;
  /** Takes back an object or array that could not be finished. Its key is put again next. */
  drop?(inner: Holder, key: string | number): void;
}

/** Fields that go into many records, as JSON values. A draft may keep what it made of them in `memo`. */
export interface Lasting {
  fields: Fields;
  memo?: unknown;
}

/** The fields of a record in the making: as an object, or as the bytes of a line. A later key replaces an earlier. */
export interface Draft<Holder = unknown> extends Output<Holder> {
  readonly top: Holder;
  get(key: string): unknown;
  /** Takes a JSON value as it is. */
  set(key: string, value: unknown): void;
  setAll(lasting: Lasting): void;
}

export class ObjectDraft implements Draft<Fields> {
  constructor(readonly top: Fields = {}) {}

  put(holder: Fields, key: string | number, value: unknown): void {
    put(holder, key, value);
  }

  open(holder: Fields, key: string | number, isList: boolean): Fields {
    const inner = isList ? [] : {};
    put(holder, key, inner);
    return inner;
  }

  get(key: string): unknown {
    // The only function is a record's `toJSON`, which is no field.
    return Object.hasOwn(this.top, key) && !isFunction(this.top[key]) ? this.top[key] : undefined;
  }

  set(key: string, value: unknown): void {
    put(this.top, key, value);
  }

  setAll({ fields }: Lasting): void {
    for (const key in fields)
      if (Object.prototype.hasOwnProperty.call(fields, key)) put(this.top, key, fields[key]);
  }
}

/** Sets a value under `key` with as many `_` appended as it takes to be free. */
export function setBeside(draft: Draft, key: string, value: unknown): void {
  do key += '_';
  while (draft.get(key) !== undefined);
  draft.set(key, value);
}
