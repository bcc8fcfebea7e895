import { inspect, isDeepStrictEqual } from 'node:util';
import { attempt, type Fields } from '../../support/kinds.js';

/** Ends the check of a rule. Anything else that is thrown comes from the provider or the adapter. */
export class Ruling extends Error {
  constructor(
    readonly status: 'fail' | 'skip',
    reason: string,
  ) {
    super(reason);
  }
}

export function fail(reason: string): never {
  throw new Ruling('fail', reason);
}

export function skip(reason: string): never {
  throw new Ruling('skip', reason);
}

/** A value on one short line. None of its code runs, since the rules count such calls. */
export function show(value: unknown): string {
  const options = { breakLength: Infinity, customInspect: false, maxArrayLength: 8, maxStringLength: 120 };
  const text = (attempt(() => inspect(value, { ...options, showProxy: true })) ?? '[unreadable]')
    .replace(/\n\s+(at|\.\.\.) .*?(?= \{$|,?$)/gm, '')
    .replace(/\n\s*/g, ' ');
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

export function expectThat(holds: unknown, what: string, actual: unknown, expected: string): asserts holds {
  if (!holds) fail(`${what} is ${show(actual)}; expected ${expected}`);
}

export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  // The copy gives objects without a prototype one: the rules allow both kinds.
  const copy = () => (typeof actual === 'object' ? JSON.parse(JSON.stringify(actual, plainly)) : actual);
  expectThat(isDeepStrictEqual(copy(), expected), what, actual, show(expected));
}

const plainly = (_key: string, value: unknown) => (typeof value === 'bigint' ? `${value}n` : value);

/** Other keys may be there too: a provider can add fields of its own. `undefined` asks for no such key. */
export function expectKeys(record: Fields, expected: Fields): void {
  for (const [key, value] of Object.entries(expected)) {
    const present = Object.hasOwn(record, key);
    if (value === undefined) expectThat(!present, `"${key}"`, record[key], 'no such key');
    else expectEqual(`"${key}"`, present ? record[key] : undefined, value);
  }
}
