import { filter } from 'cologne/routing';
import { expect, test } from 'vitest';
import { routed } from './support.js';

test.for([
  [{ level: 'warn' }, ['db', 'db:pool']],
  [{ level: 0 }, ['db']],
  [{ name: 'db' }, ['db', 'db:pool']],
  [{ name: ['http', '*:pool'] }, ['db:pool', 'http']],
  [{ name: [] }, []],
  [{ name: 'db*', except: 'db:pool' }, ['db', 'dbx']],
  [{ name: 'db', where: (record) => record.slow }, ['db:pool']],
  [(record) => record.slow, ['db:pool', 'http']],
])('%o lets through %j', ([conditions, names]) => {
  const { provider, seen } = routed((sink) => filter(sink, conditions));
  provider('db').emerg('a');
  provider('db:pool').warn('b', { slow: true });
  provider('dbx').notice('c');
  provider('http').debug('d', { slow: true });
  expect(seen.map((record) => record._from)).toEqual(names);
});

test.for([
  ['throws', (record) => record.user.id, /undefined/],
  ['is async', () => Promise.reject(new Error('late')), /promise/],
])('a record passes when the predicate %s', ([, predicate, reason]) => {
  const { log, messages, errors } = routed((sink) => filter(sink, predicate));
  log('kept');
  expect(messages()).toEqual(['kept']);
  expect(errors).toMatchObject([{ message: expect.stringMatching(reason) }]);
});

test.for([
  [undefined, 'the options of filter'],
  [{ level: 'loud' }, 'option "level"'],
  [{ name: /db/ }, 'option "name"'],
  [{ names: 'db' }, 'one of level, name, except, where'],
])('refuses %o', ([conditions, words]) => {
  expect(() => filter(() => {}, conditions)).toThrow(words);
});
