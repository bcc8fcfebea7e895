import type { Bound } from '../record/bound.js';
import type { Fields } from '../support/kinds.js';
import type { Rules } from './rules.js';

/** Sets header fields of a record. */
export type Stamp = (header: Fields) => void;

/** What `withContext` and `withLevel` hold for the calls below them. */
export interface Scope {
  bound: Bound | undefined;
  stamp: Stamp | undefined;
  /** Those of the innermost `withLevel` come first. */
  rules: Rules | undefined;
}

/** The part of Node's AsyncLocalStorage that Cologne needs. */
export interface AsyncStorage<Value> {
  getStore(): Value | undefined;
  run<Result>(value: Value, callback: () => Result): Result;
}

/** The scope that each async flow is in. */
export class Scopes {
  readonly #createStorage: (() => AsyncStorage<Scope | undefined>) | undefined;
  /** Made on first use, so that an application without contexts pays for no look-up. */
  #storage: AsyncStorage<Scope | undefined> | undefined;
  /** Whether any scope has had level rules. Until then, a level check need not look for a scope. */
  hasRules = false;

  /** Without `createStorage`, no flow is ever in a scope. */
  constructor(createStorage?: () => AsyncStorage<Scope | undefined>) {
    this.#createStorage = createStorage;
  }

  current(): Scope | undefined {
    return this.#storage?.getStore();
  }

  run<Result>(scope: Scope | undefined, callback: () => Result): Result {
    if (scope) this.#storage ??= this.#createStorage?.();
    if (scope?.rules) this.hasRules = true;
    return this.#storage ? this.#storage.run(scope, callback) : callback();
  }
}
