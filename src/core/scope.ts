import type { Bound } from '../record/bound.js';
import type { LogRecord } from '../record/types.js';

/**
 * A key that our own entries put among the fields of `withContext`. Its function sets header fields on each
 * record made in that context, which no field can do.
 */
export const STAMP = /* @__PURE__ */ Symbol.for('cologne.stamp');

export type Stamp = (record: LogRecord) => void;

/** What `withContext` holds for the calls below it. */
export interface Scope {
  bound: Bound;
  stamp: Stamp | undefined;
}

/** The part of Node's AsyncLocalStorage that a provider needs. */
export interface ScopeStorage {
  getStore(): Scope | undefined;
  run<Result>(scope: Scope, callback: () => Result): Result;
}
