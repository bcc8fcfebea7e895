import type { Subject } from '../subject.js';

/**
 * A rule passes unless its `check` throws, or one of its cases in the spec fails. `afterLoading` gets what loading
 * left on `process.logging`. `since` is the minor version of the protocol that added the rule.
 */
export interface Rule {
  id: string;
  title: string;
  since?: 1;
  check?(subject: Subject): unknown;
  afterLoading?(installed: unknown): void;
}

/** A context that is not plain, as libraries pass them. */
export class Connection {
  host = 'db.example';
  password = 'hunter2';
  options = { port: 5432, token: 'hunter2' };
}
