import { runInNewContext } from 'node:vm';
import { KEYWORDS } from '../../../generated/constants.js';
import type { Level } from '../../../generated/log-json.js';
import { METHODS } from '../../../protocol/methods.js';
import { type Fields, isJsonScalar, isPlain } from '../../../support/kinds.js';
import { isObject, isString } from '../../../support/options.js';
import { expectEqual, expectKeys, expectThat, fail, skip } from '../assertions.js';
import { readCases } from '../cases.js';
import { awkwardValues, explode } from './awkward.js';
import { CLOCK_RULE } from './clock.js';
import type { Rule } from './rule.js';

const KEYS = 50_000;

function expectJsonValue(path: string, value: unknown, ancestors: unknown[] = []): void {
  if (isJsonScalar(value)) return;
  const isContainer = isObject(value) && (Array.isArray(value) || isPlain(value));
  expectThat(isContainer && !ancestors.includes(value), `"${path}"`, value, 'a JSON value');
  for (const [key, inner] of Object.entries(value))
    expectJsonValue(`${path}.${key}`, inner, [...ancestors, value]);
}

/** Anything but what `JSON.stringify` leaves of a value that it does not know. */
function expectReadable(path: string, value: unknown): void {
  const isLost = value == null || value === '' || (isObject(value) && Object.keys(value).length === 0);
  expectThat(!isLost, `"${path}"`, value, 'something readable');
  expectJsonValue(path, value);
}

function expectError(path: string, copy: unknown, error: Error): void {
  expectThat(isObject(copy) && isPlain(copy), `"${path}"`, copy, 'a plain object');
  const { name, message, stack, cause } = error;
  for (const [key, value] of Object.entries({ ...error, name, message, stack }))
    expectThat(copy[key] === value, `"${path}.${key}"`, copy[key], `the ${key} of the Error`);
  if (cause) expectError(`${path}.cause`, copy.cause, cause as Error);
  for (const [index, inner] of (error as Partial<AggregateError>).errors?.entries() ?? [])
    expectError(`${path}.errors.${index}`, (copy.errors as unknown[] | undefined)?.[index], inner);
}

export const RECORD_RULES: Rule[] = [
  {
    id: 'REC-1',
    title: 'A record holds every required key',
    async check(subject) {
      const log = subject.open();
      for (const message of ['hello', 42, { id: 7 }, new Error('lost')]) {
        log(message);
        await subject.expectValid(await subject.record());
      }
    },
  },
  {
    id: 'REC-2',
    title: '_levelString is the keyword of _level',
    async check(subject) {
      const log = subject.open();
      for (const method of METHODS) {
        log[method]('hello');
        const record = await subject.record();
        expectKeys(record, { _levelString: KEYWORDS[record._level as Level] });
      }
    },
  },
  {
    id: 'REC-3',
    title: 'In memory, a record is plain JSON values and a bigint',
    async check(subject) {
      const log = subject.open();
      for (const value of ['text', [undefined], new Error('lost'), ...awkwardValues()]) {
        log('hello', { value });
        const record = await subject.record();
        if (!subject.inMemory.has(record)) skip('the adapter gives no records in memory');
        const { _timestamp, ...rest } = record;
        expectThat(isPlain(record), 'the record', record, 'a plain object');
        expectThat(typeof _timestamp === 'bigint', '"_timestamp"', _timestamp, 'a bigint');
        for (const [key, inner] of Object.entries(rest)) expectJsonValue(key, inner);
      }
    },
  },
  CLOCK_RULE,
  {
    id: 'REC-5',
    title: 'An Error is expanded wherever it stands',
    async check(subject) {
      const log = subject.open();
      const error = Object.assign(new TypeError('outer', { cause: new Error('inner') }), { code: 'E_KIT' });
      const several = new AggregateError([error, Object.freeze(new RangeError('frozen'))], 'several');
      log('hello', error);
      expectError('error', (await subject.record()).error, error);
      const far = runInNewContext('new TypeError("far away")');
      log('hello', { far });
      expectError('far', (await subject.record()).far, far);
      log('hello', { several, nested: { list: [error] } });
      const record = await subject.record();
      expectError('several', record.several, several);
      expectError('nested.list.0', (record.nested as { list?: unknown[] } | undefined)?.list?.[0], error);
    },
  },
  {
    id: 'REC-6',
    title: 'An awkward value is made readable and costs no other field',
    async check(subject) {
      const log = subject.open();
      const unreadable = Object.defineProperty({ before: 1, value: 0, after: 2 }, 'value', { get: explode });
      for (const context of [
        ...awkwardValues().map((value) => ({ before: 1, value, after: 2 })),
        unreadable,
      ]) {
        log('hello', context);
        const record = await subject.record();
        expectKeys(record, { before: 1, after: 2 });
        expectReadable('value', record.value);
      }
      for (const value of awkwardValues()) {
        log('hello', { list: [1, value, 2] });
        const { list } = await subject.record();
        expectThat(Array.isArray(list), '"list"', list, 'an array');
        expectEqual('"list" around the value', [list[0], list[2]], [1, 2]);
        expectReadable('list.1', list[1]);
      }
      const twice = { items: [1] };
      const context = { a: twice, b: twice, list: [twice, twice, twice.items] };
      log('hello', context);
      expectKeys(await subject.record(), context);
    },
  },
  {
    id: 'REC-7',
    title: 'A value that is shortened is marked',
    async check(subject) {
      const log = subject.open();
      const text = 'x'.repeat(2_000_000);
      const list = new Array(200_000).fill(0);
      const isCutBare = (copy: unknown) =>
        copy === undefined ||
        (isString(copy) && copy.length < text.length && text.startsWith(copy)) ||
        (Array.isArray(copy) && copy.length < list.length && copy.every((item) => item === 0));
      log('hello', { nested: [{ text }] });
      const { nested } = await subject.record();
      if (
        Array.isArray(nested) &&
        isObject(nested[0]) &&
        isString(nested[0].text) &&
        isCutBare(nested[0].text)
      )
        fail('"nested.0.text" is shortened, with no mark in it');

      const wide = Object.fromEntries(list.slice(0, KEYS).map((item, index) => [`k${index}`, item]));
      log('hello', { wide });
      const copy = (await subject.record()).wide;
      const entries = isObject(copy) ? Object.entries(copy) : undefined;
      if (entries && entries.length < KEYS && entries.every(([key, item]) => wide[key] === item))
        fail('"wide" has lost keys, with no mark in it');

      let deep: unknown = 'bottom';
      for (let depth = 0; depth < 1000; depth++) deep = { deep };
      log('hello', { deep });
      let bottom = (await subject.record()).deep;
      while (isObject(bottom) && 'deep' in bottom) bottom = bottom.deep;
      expectReadable('deep.deep…', bottom);

      for (const [key, args] of [
        ['message', [text]],
        ['text', ['hello', { text }]],
        ['list', ['hello', { list }]],
      ] as [string, [unknown]][]) {
        log(...args);
        if (isCutBare((await subject.record())[key])) fail(`"${key}" is shortened, with no mark in it`);
      }
    },
  },
  {
    id: 'REC-9',
    since: 1,
    title: 'Built-in values have their fixed forms',
    async check(subject) {
      const log = subject.open();
      log('hello', { far: runInNewContext('[new Date(0), new Map([["a", 1]]), new Set([1]), /a/g]') });
      expectKeys(await subject.record(), { far: [new Date(0).toISOString(), { a: 1 }, [1], '/a/g'] });
      if (subject.minor < 2) return;
      for (const value of [Buffer.from('hi'), new ArrayBuffer(2), new Map()]) {
        log('hello', { value });
        const { value: copy } = await subject.record();
        expectThat(isString(copy) && copy, '"value"', copy, 'a mark');
      }
    },
  },
  { id: 'REC-10', since: 1, title: 'An Error shows its facts, and no credentials' },
  {
    id: 'REC-11',
    since: 2,
    title: 'An Error has a name and a message, whatever it lacks',
    async check(subject) {
      const lacking = { name: undefined, message: undefined, stack: undefined };
      subject.open()('hello', Object.assign(new Error(), lacking));
      const error = ((await subject.record()).error ?? {}) as Fields;
      expectThat(isString(error.name), '"error.name"', error.name, 'a string');
      expectKeys(error, { message: '', stack: undefined });
    },
  },
  { id: 'REC-12', since: 2, title: "A URL's password is hidden" },
  {
    id: 'JSON-5',
    since: 1,
    title: 'Its checker of logs tells valid lines from invalid ones',
    async check({ adapter, provider, note }) {
      if (!adapter.isValid) skip('the adapter has no isValid()');
      for (const [verdict, lines] of Object.entries(
        readCases<Record<string, Record<string, string>>>('lines'),
      )) {
        for (const [why, line] of Object.entries(lines)) {
          note(`a line with ${why}`);
          expectEqual('the verdict', (await adapter.isValid(provider, line)) ? 'valid' : 'invalid', verdict);
        }
      }
    },
  },
];
