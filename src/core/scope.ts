import type { Bound } from '../record/bound.js';
import type { Fields } from '../support/kinds.js';

/** Sets header fields of a record. */
export type Stamp = (header: Fields) => void;

/** What `withContext` holds for the calls below it. */
export interface Scope {
  bound: Bound;
  stamp: Stamp | undefined;
}

/** The part of Node's AsyncLocalStorage that Cologne needs. */
export interface AsyncStorage<Value> {
  getStore(): Value | undefined;
  run<Result>(value: Value, callback: () => Result): Result;
}
