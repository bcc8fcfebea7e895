// The spec's own cases run in the conformance kit. These are their siblings that JSON cannot describe.
import { runInNewContext } from 'node:vm';
import { Cologne, Formatters, Loggers } from 'cologne';
import { getLogger } from 'cologne/facade';
import { holdUntilError, sequencer, throttle, transform } from 'cologne/routing';
import { describe, expect, test, vi } from 'vitest';
import { fieldsOf, setup } from '../support/index.js';

function recordOf(...args) {
  const { log, records, errors } = setup();
  log(...args);
  expect(errors).toEqual([]);
  return records[0];
}
const says = ([args, message]) => expect(recordOf(...args).message).toBe(message);
const errorOf = (error) => recordOf('x', error).error;

class User {
  s = 'hunter2';
  name = 'ann';
}
class Rows extends Array {}

test.for([
  [['%d', new User()], 'NaN'],
  [['%name has %d', new User(), 3], 'ann has 3'],
  [['%s.txt', 'a', { s: { txt: 'no' } }], 'a.txt'],
  [['%error after %d', new Error('e'), 3], 'Error: e after 3'],
  [['%s and %s', { s: 1 }, 'a'], '1 and a'],
])('FULL-27: %j', says);

test.for([[['%a-b, %a-c.', { a: 1, 'a-b': 2 }], '2, 1-c.']])('FULL-28: %j', says);

test.for([
  [['x', Buffer.from('hi'), new Uint8Array([1]), /a/], 'x [Buffer of 2 bytes: 6869] [1] /a/'],
  [['x', Rows.from([1]), new URLSearchParams('a=1'), Object('s')], 'x [1] {"a":"1"} s'],
  [
    ['x', new Headers({ authorization: 'hunter2' }), Promise.resolve(), new WeakMap()],
    'x [Headers] [Promise] [WeakMap]',
  ],
  [['x', runInNewContext('new Date(0)'), new (class {})()], 'x 1970-01-01T00:00:00.000Z [Object]'],
  [['%name', new User(), new User()], 'ann [User]'],
])('FULL-29: nothing vanishes: %#', says);

test.for([
  [[new Error('a'), 'b', 'c'], 'a b c'],
  [[{ a: 1 }, 2], '2'],
  [[{ message: 'a' }, '%s!', 'b'], 'a b!'],
  [[undefined, undefined], 'undefined'],
])('FULL-30, FULL-31, FULL-32: %j', says);

test('FULL-33, FULL-35: a named value of an instance is redacted and kept like any other', () => {
  const { log, records } = setup({ redact: ['s'] });
  log('%user.s %message.name', Object.assign(new (class {})(), { user: new User(), message: new User() }));
  expect(records).toMatchObject([
    { message: '[redacted] ann', user: { s: '[redacted]' }, message_: { name: 'ann' } },
  ]);
});

test("FULL-34, FULL-36: a context's colliding key is ranked like a child's", () => {
  const { provider, log, records } = setup({ fields: { message: 'configured' } });
  provider.withContext({ message: 'context' }, () => log('x'));
  provider.withContext(new User(), () => log.child({ message: 'child' }).child({ a: 1 })('x'));
  expect(records.map(fieldsOf)).toEqual([
    { message_: 'context' },
    { message_: 'child', a: 1, '…': '[User]' },
  ]);
});

describe('REC-9, REC-10: an Error', () => {
  test('gives what its toJSON does, and the errors that led to it', () => {
    class Refused extends Error {
      secret = 'hunter2';
      toJSON() {
        return { reason: 'no' };
      }
    }
    const error = new Refused('a', { cause: new Error('b') });
    expect(errorOf(error)).toEqual({
      name: 'Error',
      message: 'a',
      stack: error.stack,
      reason: 'no',
      cause: expect.objectContaining({ message: 'b' }),
    });
    expect(errorOf(new Refused('a', { cause: 'hunter2' }))).not.toHaveProperty('cause');
  });

  test('shows facts that sit behind getters, and no other getter', () => {
    class Failure extends Error {
      get code() {
        return 'E_X';
      }
      get password() {
        return 'hunter2';
      }
    }
    expect(Object.keys(errorOf(new Failure()))).toEqual(['name', 'message', 'stack', 'code']);
    expect(errorOf(new DOMException('a', 'AbortError')).code).toBe(20);
  });

  test('loses the credentials of URLs, however its text gets into the record', () => {
    const error = new Error('GET https://ann:hunter2@host/a?page=2&api_key=hunter2 failed');
    const clean = 'GET https://[redacted]@host/a?page=2&api_key=[redacted] failed';
    for (const args of [[error], ['%message', error], ['%s', error], ['%a.message', { a: error }]]) {
      expect(recordOf(...args).message).toContain(clean);
      expect(JSON.stringify(recordOf(...args))).not.toContain('hunter2');
    }
  });

  test('has its requests summed up at any depth, while a context keeps the one that it was given', () => {
    const request = { method: 'GET', url: '/a', headers: { a: 'b' } };
    const record = recordOf('x', Object.assign(new Error('e'), { tries: [{ request, n: 1 }] }), { request });
    expect([record.error.tries, record.request]).toEqual([
      [{ request: { method: 'GET', url: '/a' }, n: 1 }],
      request,
    ]);
  });

  test('stands for the event that carries it', () => {
    class ErrorEvent extends Event {
      get error() {
        return new RangeError('lost');
      }
    }
    const record = recordOf('x', new ErrorEvent('error'), {
      event: new ErrorEvent('error'),
      other: new Event('open'),
    });
    expect(record).toMatchObject({
      message: 'x',
      error: { message: 'lost' },
      event: { name: 'RangeError' },
      other: { type: 'open' },
    });
  });
});

test('fatal and trace are crit and debug, on every log that Cologne makes', () => {
  const { provider, log, records } = setup({ level: 'trace' });
  process.logging = provider;
  for (const each of [
    log,
    log.child('a'),
    getLogger('b').child({}),
    sequencer('c', { provider }).start().log,
  ]) {
    records.length = 0;
    each.fatal('x');
    each.trace('x');
    expect([records.map((record) => record._level), each.enabled('trace')]).toEqual([[2, 7], true]);
  }
});

test('the option template keeps the template, and throttle groups by it', async () => {
  const memory = new Loggers.Memory();
  const { provider, log } = setup({ template: true, loggers: [throttle(memory, { interval: 60_000 })] });
  for (const id of [1, 2, 3]) log('user %id', { id });
  log('plain', { id: 1 });
  log('%a', { a: 1, _template: 'own' });
  await provider.close();
  expect(
    memory.records.map(({ message, _template, _template_ }) => [message, _template, _template_]),
  ).toEqual([
    ['user 1', 'user %id', undefined],
    ['plain', undefined, undefined],
    ['1', '%a', 'own'],
    ['user 3 (repeated 2 times)', 'user %id', undefined],
  ]);
  expect(recordOf('user %id', { id: 1 })).not.toHaveProperty('_template');
});

test('JSON.stringify gives the JSON form of every record that reaches a logger', async () => {
  const sink = { log: vi.fn() };
  const held = holdUntilError(sink, { limit: 1 });
  const { provider, log } = setup({ loggers: [sink, throttle(sink), transform(sink, { omit: 'a' }), held] });
  for (const method of ['debug', 'debug', 'error', 'debug']) log[method]('x', { a: 1 });
  const co = new Cologne({ loggers: [sink] });
  co.warn(co.buildLog('built'), { ...co.buildLog('copied') });
  co.log({ ...co.buildLog('copied') });
  await provider.close();
  const records = sink.log.mock.calls.flat();
  expect(records.length).toBeGreaterThan(15);
  for (const record of records)
    expect(JSON.parse(JSON.stringify(record))).toEqual(JSON.parse(new Formatters.Json().format(record)));
  expect(recordOf('x', { toJSON: 'own' })).toStrictEqual(expect.objectContaining({ toJSON: 'own' }));
});

test.for([
  [['took %dms', 5n], 'took 5ms'],
  [['took %dms', Number.NaN], 'took NaNms'],
  [['%status', Symbol('a')], '%status Symbol(a)'],
  [['%file', () => 'a.txt'], '%file a.txt'],
  [['%id', '0x10'], '%id 0x10'],
])('FULL-38: %#', says);

test('REC-11, REC-12: a message shows an Error with no name, and a URL, as the record does', () => {
  const record = recordOf('%j', Object.assign(new Error(), { name: undefined, stack: undefined }));
  expect(JSON.parse(record.message)).toEqual({ name: 'Error', message: '' });
  expect(recordOf(new URL('db://ann:hunter2@host')).message).toBe('db://ann:[redacted]@host');
});
