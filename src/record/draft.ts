import { type Fields, put } from '../support/kinds.js';
import { isFunction, isString } from '../support/options.js';
import { wellFormed } from '../support/strings.js';
import { keyBeside } from './header.js';

export type Scalar = string | number | boolean | null;

/** Where a walk puts what it finds. A `Holder` stands for an open object or array, and an index is an item's key. */
export interface Builder<Holder> {
  /** Whether it has been given `key` before. The walk asks just before it gives a key, and checks only a new one, which saves 10%. */
  knows(key: string): boolean;
  put(holder: Holder, key: string | number, value: Scalar): void;
  /** Takes an object or array of JSON values as it is. */
  putCopy(holder: Holder, key: string | number, value: object): void;
  /** Whether it would rather have a list through `putCopy` than item by item. */
  wantsCopy?(list: unknown[]): boolean;
  open(holder: Holder, key: string | number, isList: boolean): Holder;
  close(inner: Holder, isList: boolean): void;
  /** Takes back an object or array that could not be finished. Its key is put again next. */
  drop(inner: Holder, key: string | number): void;
}

/** Fields that are JSON values already, and may go into many records. */
export interface ReadyFields {
  fields: Fields;
  /** How many lines have held them. */
  uses?: number;
  /** Their bytes, which a line keeps here once they have proved to last. */
  encoded?: unknown;
}

/** The fields of a record in the making: as an object, or as the bytes of a line. A later key replaces an earlier. */
export interface Draft<Holder = unknown> extends Builder<Holder> {
  readonly top: Holder;
  keys(): string[];
  get(key: string): unknown;
  /** Takes a JSON value as it is. */
  set(key: string, value: unknown): void;
  setAll(ready: ReadyFields): void;
}

export class ObjectDraft implements Draft<Fields> {
  constructor(readonly top: Fields = {}) {}

  knows(): boolean {
    return false;
  }

  put(holder: Fields, key: string | number, value: Scalar): void {
    put(holder, key, isString(value) ? wellFormed(value) : value);
  }

  putCopy(holder: Fields, key: string | number, value: object): void {
    put(holder, key, value);
  }

  open(holder: Fields, key: string | number, isList: boolean): Fields {
    const inner = isList ? [] : {};
    put(holder, key, inner);
    return inner;
  }

  close(): void {}

  drop(): void {}

  keys(): string[] {
    return Object.keys(this.top);
  }

  get(key: string): unknown {
    // The only function is a record's `toJSON`, which is no field.
    return Object.hasOwn(this.top, key) && !isFunction(this.top[key]) ? this.top[key] : undefined;
  }

  set(key: string, value: unknown): void {
    put(this.top, key, value);
  }

  setAll({ fields }: ReadyFields): void {
    for (const key in fields)
      if (Object.prototype.hasOwnProperty.call(fields, key)) put(this.top, key, fields[key]);
  }
}

/** Sets a value under `key` with as many `_` appended as it takes to be free. */
export function setBeside(draft: Draft, key: string, value: unknown): void {
  draft.set(
    keyBeside(key, (each) => draft.get(each) !== undefined),
    value,
  );
}
