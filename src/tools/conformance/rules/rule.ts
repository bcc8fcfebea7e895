import type { Subject } from '../subject.js';

/** A rule passes unless its `check` throws, or one of its cases in the spec fails. */
export interface Rule {
  id: string;
  title: string;
  /** The minor version of the protocol that added the rule. */
  since?: 1 | 2;
  beforeLoading?(): void;
  check?(subject: Subject): unknown;
  /** Gets what loading left on `process.logging`. */
  afterLoading?(installed: unknown): void;
}

/** A context that is not plain, as libraries pass them. */
export class Connection {
  host = 'db.example';
  password = 'hunter2';
  options = { port: 5432, token: 'hunter2' };
}
