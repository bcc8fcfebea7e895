import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import type { Fields } from '../../support/kinds.js';
import { isObject } from '../../support/options.js';
import { expectEqual, expectKeys, expectThat, fail } from './assertions.js';
import { packageFile } from './locate.js';
import type { Subject } from './subject.js';

/** A case of spec/cases/calls.json, whose README says what the keys mean. */
export interface Case {
  call: unknown[];
  child?: unknown;
  record?: Fields;
  within?: Fields;
  lacks?: string[];
  only?: '1.0';
  since?: '1.2';
  calls?: true;
}

export const SECRET = 'hunter2';

export const readCases = <Cases>(name: string): Cases =>
  JSON.parse(readFileSync(packageFile(`spec/cases/${name}.json`), 'utf8'));

const describe = (keys: unknown, as: (value: unknown) => PropertyDescriptor) =>
  Object.fromEntries(Object.entries(keys ?? {}).map(([key, value]) => [key, as(decode(value))]));
const ownKeys = (keys: unknown) =>
  describe(keys, (value) => ({ value, enumerable: true, writable: true, configurable: true }));

/** Gives an object the keys and the methods that a case asks for. */
function equip(object: object, { of, hidden, getters, ...rest }: Fields): object {
  const prototype = Object.create(
    Object.getPrototypeOf(object),
    describe(getters, (value) => ({ get: () => value })),
  );
  if ('toJSON' in rest) Object.defineProperty(prototype, 'toJSON', { value: () => decode(rest.toJSON) });
  if (getters || 'toJSON' in rest) Object.setPrototypeOf(object, prototype);
  return Object.defineProperties(object, { ...ownKeys(of), ...describe(hidden, (value) => ({ value })) });
}

const MAKERS: Record<string, (data: Fields) => unknown> = {
  undefined: () => undefined,
  bigint: ({ of }) => BigInt(of as string),
  number: ({ of }) => Number(of),
  function:
    ({ of }) =>
    () =>
      decode(of),
  bare: ({ of }) => Object.create(null, ownKeys(of)),
  realm: ({ of }) => runInNewContext(`(${JSON.stringify(of)})`),
  instance: (data) => equip(new (Object.defineProperty(class {}, 'name', { value: data.name }))(), data),
  Error: (data) => equip(new (data.realm ? runInNewContext('Error') : Error)(data.message), data),
};

/** The value that a case describes. */
export function decode(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(decode);
  if (!isObject(data)) return data;
  if (!('$' in data)) return Object.defineProperties({}, ownKeys(data));
  const make = MAKERS[data.$ as string];
  return make ? make(data) : new (Reflect.get(globalThis, data.$ as string))(decode(data.of));
}

function expectWithin(path: string, actual: unknown, expected: unknown): void {
  if (!isObject(expected)) expectEqual(`"${path}"`, actual, expected);
  else {
    expectThat(isObject(actual), `"${path}"`, actual, 'an object');
    for (const key of Object.keys(expected))
      expectWithin(path ? `${path}.${key}` : key, actual[key], expected[key]);
  }
}

export function expectNoSecret(record: Fields): void {
  if (inspect(record, { depth: null }).includes(SECRET)) fail('put the password in the record');
}

/** Makes the calls that the spec has for a rule, and checks their records. */
export async function expectCases(subject: Subject, id: string): Promise<void> {
  const cases = readCases<Record<string, Case[]>>('calls')[id] ?? [];
  if (cases.length === 0) return;
  const root = subject.open();
  for (const { call, child, record: expected, within, lacks = [], only, since } of cases) {
    if ((only && subject.minor > 0) || (since && subject.minor < 2)) continue;
    const log = child ? root.child(decode(child) as object) : root;
    const args = decode(call) as [unknown];
    // The second call finds what the first left behind, such as a parsed message or a list of objects seen.
    for (let count = 0; count < 2; count++) {
      log(...args);
      const record = await subject.record();
      expectKeys(record, { ...expected, ...Object.fromEntries(lacks.map((key) => [key, undefined])) });
      expectWithin('', record, within ?? {});
      expectNoSecret(record);
    }
  }
}
