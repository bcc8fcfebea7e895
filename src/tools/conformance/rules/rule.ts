import type { Fields } from '../../../support/kinds.js';
import { expectKeys } from '../assertions.js';
import type { Subject } from '../subject.js';

/** A rule passes unless its check throws. `afterLoading` gets what loading left on `process.logging`. */
export type Rule = { id: string; title: string } & (
  | { check(subject: Subject): unknown }
  | { afterLoading(installed: unknown): void }
);

/** The arguments of a call, and the message or the keys that its record must have. */
export type Example = [args: [unknown, ...unknown[]], expected: string | Fields];

export async function expectExamples(subject: Subject, examples: Example[]): Promise<void> {
  const log = subject.open();
  for (const [args, expected] of examples) {
    log(...args);
    expectKeys(await subject.record(), typeof expected === 'string' ? { message: expected } : expected);
  }
}

/** A rule that examples say all about. */
export const byExamples = (id: string, title: string, examples: Example[]): Rule => ({
  id,
  title,
  check: (subject) => expectExamples(subject, examples),
});

/** A context that is not plain, as libraries pass them. */
export class Connection {
  host = 'db.example';
  password = 'hunter2';
  options = { port: 5432, token: 'hunter2' };
}
