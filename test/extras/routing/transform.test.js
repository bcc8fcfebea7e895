import { transform } from 'cologne/routing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldsOf } from '../../support/index.js';
import { expectValid, routed } from './support.js';

const FIELDS = { a: 1, user: { id: 7, name: 'Ada' }, 'db.ms': 1.26, z: true };

function through(how, fields = FIELDS) {
  const { log, seen, errors } = routed((sink) => transform(sink, how));
  log.warn('hello', fields);
  expect(seen).toHaveLength(1);
  expectValid(seen[0]);
  return { record: seen[0], errors };
}

test.for([
  [{ pick: ['z', 'user.id', 'missing', 'a.b', 'constructor'] }, '{"z":true,"user":{"id":7}}'],
  [{ pick: [] }, '{}'],
  [{ omit: ['user.name', 'db.ms', 'message', '_level'] }, '{"a":1,"user":{"id":7},"z":true}'],
  [{ order: ['z', 'db.ms'], omit: 'user' }, '{"z":true,"db.ms":1.26,"a":1}'],
  [
    {
      serialize: {
        'db.ms': Math.round,
        'user.name': (name) => name[0],
        a: () => undefined,
        missing: () => 1,
      },
    },
    '{"user":{"id":7,"name":"A"},"db.ms":1,"z":true}',
  ],
  [{ serialize: { user: (user, record) => user.id + record.a }, pick: 'user' }, '{"user":8}'],
])('%o gives %s', ([how, json]) => {
  const { record, errors } = through(how);
  expect(JSON.stringify(fieldsOf(record))).toBe(json);
  expect(record).toMatchObject({ message: 'hello', _level: 4, _from: 'test' });
  expect(errors).toEqual([]);
});

test('a function may change its copy at any depth', () => {
  const { record, errors } = through((copy) => {
    copy.user.name = 'Grace';
    copy.message += '!';
    delete copy.a;
  });
  expect(record).toMatchObject({ message: 'hello!', user: { name: 'Grace' } });
  expect(record).not.toHaveProperty('a');
  expect(errors).toEqual([]);
});

test.for([
  [{ _level: 0 }, { _level: 0, _levelString: 'emerg' }],
  [{ _levelString: 'debug' }, { _level: 7, _levelString: 'debug' }],
  [
    { _level: 99, _from: 5 },
    { _level: 4, _from: 'test', _level_: 99, _from_: 5 },
  ],
  [
    { message: 42, big: 10n, when: new Date(0) },
    { message: '42', big: '10', when: '1970-01-01T00:00:00.000Z' },
  ],
])('the change %o gives %o', ([change, expected]) => {
  expect(through((record) => ({ ...record, ...change })).record).toMatchObject(expected);
});

test('a result without a header gets that of the original', () => {
  let timestamp;
  const { record } = through(({ _timestamp }) => {
    timestamp = _timestamp;
    return { only: 1 };
  });
  expect(record).toMatchObject({ _timestamp: timestamp, _from: 'test', _level: 4, message: 'hello' });
  expect(fieldsOf(record)).toEqual({ only: 1 });
});

test('whatever a function returns, the record is valid', () => {
  const key = fc.constantFrom(
    '_level',
    '_levelString',
    '_timestamp',
    '_cologneLog',
    '_sequence',
    '_caller',
    'message',
    '__proto__',
    'x',
  );
  const value = fc.anything({ withBigInt: true, withDate: true, withMap: true, withNullPrototype: true });
  fc.assert(
    fc.property(fc.oneof(value, fc.dictionary(key, value)), (result) => void through(() => result)),
    { seed: 5, numRuns: 400 },
  );
});

test.for([
  ['throws', () => JSON.parse('Ada')],
  ['returns null', () => null],
  ['is async', async (record) => record],
])('when a function %s, the line is written without its fields', ([, how]) => {
  const { record, errors } = through(how);
  expect(record.message).toBe('hello');
  expect(fieldsOf(record)).toEqual({ '…': '[transform failed]' });
  expect(errors).toHaveLength(1);
});

test('a serialiser that throws spoils only its field', () => {
  const { record, errors } = through({ serialize: { user: (user) => user.no.such } });
  expect(fieldsOf(record)).toEqual({ ...FIELDS, user: '[transform failed]' });
  expect(errors).toHaveLength(1);
});

test('__proto__ is a field like any other', () => {
  const { record } = through({ pick: '__proto__.a' }, JSON.parse('{"__proto__":{"a":1,"b":2}}'));
  expect(Object.getOwnPropertyDescriptor(record, '__proto__').value).toEqual({ a: 1 });
  expect({}.a).toBeUndefined();
});

test('does not cut what raised limits let through', () => {
  const { provider, log, seen } = routed((sink) => transform(sink, {}));
  provider.configure({ limits: { string: 300_000 } });
  log('long', { text: 'x'.repeat(200_000) });
  expect(seen[0].text).toHaveLength(200_000);
});

test.for([
  [{ serialize: { a: 1 } }, 'option "serialize"'],
  [{ pick: [1] }, 'option "pick"'],
  [undefined, 'the options of transform'],
])('refuses %o', ([how, words]) => {
  expect(() => transform(() => {}, how)).toThrow(words);
});
