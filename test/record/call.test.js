import { describe, expect, test, vi } from 'vitest';
import { fieldsOf, runScript, setup } from '../support/index.js';

function recordOf(...args) {
  const { log, records, errors } = setup();
  log(...args);
  expect(errors).toEqual([]);
  expect(records).toHaveLength(1);
  return records[0];
}
const says = ([args, message]) => expect(recordOf(...args).message).toBe(message);

class Client {
  password = 'hunter2';
  options = { host: 'db', token: 'secret' };
  get url() {
    return 'db://local';
  }
  toJSON() {
    throw new Error('toJSON was called');
  }
}

describe('the message', () => {
  test.for([
    [['GET /a%20b 100%'], 'GET /a%20b 100%'],
    [['%s %name %%'], '%s %name %%'],
    [[''], ''],
  ])('FULL-15: alone it is literal: %j', says);

  test.for([
    [['new %method for %url', { method: 'GET', url: '/a' }], 'new GET for /a'],
    [['(%a), %a! %a/%b: %a.', { a: 1, b: null }], '(1), 1! 1/null: 1.'],
    [['%a.b.c and %list.1 of %list.length', { a: { b: { c: 0 } }, list: ['x', 'y'] }], '0 and y of 2'],
    [['%host.example.com', { host: 'www' }], 'www.example.com'],
    [['%größe,', { größe: 3 }], '3,'],
    [['%a', { a: { b: [1] } }], '{"b":[1]}'],
    [['%url.pathname', { url: new URL('http://host/p') }], '/p'],
    [['%a', { a: new TypeError('bad') }], 'TypeError: bad'],
    [['%a', { a: undefined }], 'undefined'],
    [['%message %_level', { message: 'm', _level: 'l' }], 'm l'],
    [['%a %b', { a: 1, b: 1 }, { b: 2 }], '1 2'],
  ])('CORE-4, FULL-16: names are filled in: %j', says);

  test.for([
    [['%content-type ok', { 'content-type': 'text/html', content: 'no' }], 'text/html ok'],
    [['%a.b', { 'a.b': 'flat', a: { b: 'deep' } }], 'flat'],
    [['%a/%b %b', { 'a/%b': 'whole', a: 1, b: 2 }], 'whole 2'],
    [['%content-type', { content: 'short' }], 'short-type'],
  ])('FULL-17: a key up to the space wins: %j', says);

  test.for([[['100%% of %%a, 5% %', { a: 1 }], '100% of %a, 5% %']])(
    'FULL-18: a doubled percent sign: %j',
    says,
  );

  test.for([
    [['%missing /a%20b /%d0%b0', { a: 1 }], '%missing /a%20b /%d0%b0'],
    [['%a.missing', { a: { b: 1 } }], '%a.missing'],
    [
      ['%toString %constructor %__proto__ %a.valueOf', { a: {} }],
      '%toString %constructor %__proto__ %a.valueOf',
    ],
    [['%toString %constructor', new Client()], '%toString %constructor [Client]'],
  ])('FULL-19: unknown names stay: %#', says);

  test.for([
    [['%a %b', { a: '%b', b: '%a %%' }], '%b %a %%'],
    [['%s %s', '%s', '$&'], '%s $&'],
  ])('FULL-20: substituted text is not scanned: %j', says);

  test.for([
    [['%s %d %i %f', 'a', '4.5', 4.9, '1.5x'], 'a 4.5 4 1.5'],
    [['%j %o %O', 'a', { b: 1 }, [2]], '"a" {"b":1} [2]'],
    [['%s %s', undefined, null], 'undefined null'],
    [['%d %d', 'x', {}], 'NaN NaN'],
    [['%s and %s', 'one'], 'one and %s'],
    [['%s for %user', 'done', { user: 'ann' }], 'done for ann'],
    [['%d', { d: 'named' }], 'named'],
    [['%s', function named() {}], '[Function named]'],
  ])('FULL-21: printf: %j', says);

  test('printf keeps every digit of a bigint', () => says([['%d %i', 10n ** 21n, 7n], `${10n ** 21n} 7`]));

  test('FULL-22: an unknown name does not swallow the context, but takes a unit', () => {
    expect(recordOf('got %status', { code: 200 })).toMatchObject({ message: 'got %status', code: 200 });
    expect(recordOf('got %status', () => ({ code: 200 }))).toMatchObject({
      message: 'got %status',
      code: 200,
    });
    expect(recordOf('took %dms', 5).message).toBe('took 5ms');
  });

  test('FULL-23: of what is left, objects are contexts and other values are appended', () => {
    const record = recordOf('I am %s.', 'Bob', 'Cool.', 3, undefined, { a: 1 }, false, { b: 2 });
    expect(record.message).toBe('I am Bob. Cool. 3 false');
    expect(fieldsOf(record)).toEqual({ a: 1, b: 2 });
  });

  test.for([
    [[42], '42', {}],
    [[undefined], 'undefined', {}],
    [[[1, 2]], '[1,2]', {}],
    [[{ a: 1 }], '{"a":1}', { a: 1 }],
    [[{ a: 1 }, 'user %s', 'ann'], 'user ann', { a: 1 }],
    [[{ a: 1 }, 'as in pino'], 'as in pino', { a: 1 }],
    [[{ message: 'own %a', a: 1 }], 'own %a', { a: 1 }],
    [[{ message: 5, _level: 0 }], '{"message":5,"_level":0}', { message_: 5, _level_: 0 }],
  ])('need not be a string: %j', ([args, message, fields]) => {
    const record = recordOf(...args);
    expect([record.message, fieldsOf(record), record._level]).toEqual([message, fields, 6]);
  });
});

describe('the context', () => {
  test('FULL-9: a plain one gives all its keys', () => {
    expect(fieldsOf(recordOf('x', { a: 1, _id: 2, gone: undefined }))).toStrictEqual({ a: 1, _id: 2 });
    expect(fieldsOf(recordOf('x', Object.assign(Object.create(null), { a: 1 })))).toEqual({ a: 1 });
  });

  test('FULL-10: a live one gives only what the message names', () => {
    const record = recordOf('%url on %options.host, %options.none', new Client());
    expect(record.message).toBe('db://local on db, %options.none');
    expect(fieldsOf(record)).toEqual({ url: 'db://local', options: { host: 'db' } });
    expect(fieldsOf(recordOf('nothing named', new Client()))).toEqual({});
  });

  test("a live context does not write into a child's shared fields", () => {
    const { log, records } = setup();
    const child = log.child({ options: { pool: 1 } });
    child('%options.host', new Client());
    child('later');
    expect(records.map((record) => record.options)).toEqual([{ pool: 1, host: 'db' }, { pool: 1 }]);
  });

  test('FULL-11: an Error becomes the field error', () => {
    const error = Object.assign(new Error('100%s'), { code: 'E' });
    const expanded = { name: 'Error', message: '100%s', stack: error.stack, code: 'E' };
    expect(recordOf(error, { a: 1 })).toMatchObject({ message: '100%s', error: expanded, a: 1 });
    expect(recordOf('failed', error)).toMatchObject({ message: 'failed', error: expanded });
    expect(recordOf('%code %error.code %message, %error', error).message).toBe('E E 100%s, Error: 100%s');
  });

  test('%error is the Error, also one with a field of that name', () => {
    expect(recordOf('%error, %error.error', Object.assign(new Error('one'), { error: 'own' })).message).toBe(
      'Error: one, own',
    );
  });

  test('several errors are all kept', () => {
    const record = recordOf(new Error('first'), new Error('second'), { error: 'third' });
    expect([record.error.message, record.error__.message, record.error_]).toEqual([
      'first',
      'second',
      'third',
    ]);
  });

  test('FULL-12: a function is called once, and only for a record that is written', () => {
    const { provider, log, records } = setup({ level: 'info' });
    const lazy = vi.fn(() => ({ a: 1 }));
    log.debug('no', lazy);
    expect(lazy).not.toHaveBeenCalled();
    log('got %a', lazy);
    expect(records).toMatchObject([{ message: 'got 1', a: 1 }]);
    provider.configure({ loggers: [] });
    log.emerg('nobody listens', lazy);
    expect(lazy).toHaveBeenCalledTimes(1);
  });

  test('a function is a context wherever it stands, and one that rejects does no harm', () => {
    expect(recordOf('%a', () => ({ a: 1 }), { b: 2 })).toMatchObject({ message: '1', a: 1, b: 2 });
    expect(recordOf('x', () => Promise.reject(new Error('late')))['…']).toMatch(/got a promise/);
  });

  test('an heir of a bare object is not plain', () => {
    expect(
      fieldsOf(recordOf('x', Object.assign(Object.create(Object.create(null)), { password: 1 }))),
    ).toEqual({});
  });

  test("a colliding key does not overwrite a child's field", () => {
    const { log, records } = setup();
    log.child({ message_: 'child' })('x', { message: 'call' });
    expect(fieldsOf(records[0])).toEqual({ message_: 'child', message__: 'call' });
  });

  test('a function that throws costs only the context', () => {
    const record = recordOf('kept', () => {
      throw new Error('no');
    });
    expect(record).toMatchObject({ message: 'kept', '…': '[unreadable: no]' });
  });

  test('FULL-13: it cannot overwrite the header', () => {
    const record = recordOf('mine', { message: 'a', message_: 'b', _level: 0, _from: 'x', _sequence: 1 });
    expect(record).toMatchObject({ message: 'mine', _level: 6, _from: 'test' });
    expect(fieldsOf(record)).toEqual({
      message__: 'a',
      message_: 'b',
      _level_: 0,
      _from_: 'x',
      _sequence_: 1,
    });
  });

  test('CORE-5, FULL-14: the record is a snapshot, and the input is left alone', () => {
    const context = { list: [{ n: 1 }] };
    const record = recordOf('x', context);
    expect(context).toEqual({ list: [{ n: 1 }] });
    context.list[0].n = 2;
    expect(record.list).toEqual([{ n: 1 }]);
  });

  test('a getter that the message names is read once', () => {
    let reads = 0;
    const context = {
      get n() {
        return ++reads;
      },
    };
    expect(recordOf('%n', context)).toMatchObject({ message: '1', n: 1 });
  });
});

describe('FULL-37: a name finds the bound fields', () => {
  const bound = { id: 7, user: { name: 'ann', password: 'hunter2' }, message: 'own', 20: 'no' };
  const expected = '7 ann [redacted] own %_level %user.age /a%20 took 12ms';
  const call = (log) => log('%id %user.name %user.password %message %_level %user.age /a%20 took %dms', 12);

  test('of a child, an async context and the configuration, redacted as in the record', () => {
    const { provider, log, records } = setup({ redact: ['password'] });
    call(log.child(bound));
    provider.withContext(bound, () => call(log));
    provider.configure({ fields: bound });
    call(log);
    expect(records.map(({ message }) => message)).toEqual([expected, expected, expected]);
  });

  test('in a line of JSON too', async () => {
    const { stderr } = await runScript(`const log = cologne('a').child({ id: 7, user: { name: 'ann' } });
      for (let n = 0; n < 300; n++) log('request %id of %user.name took %dms', 12);`);
    expect(stderr.match(/request 7 of ann took 12ms/g)).toHaveLength(300);
  });
});

test('a message with stray % stays as typed, and is filled where a key or a letter fits', () => {
  const { log, records } = setup();
  const text = "like '%eau% de %x'";
  const hidden = Object.defineProperty({}, 'eau', { value: 1 });
  log(text, { a: 1 });
  log(text, { x: 1 });
  log(text, hidden);
  log.child({ x: 2 })(text, {});
  log(`${text} %j%%`, { a: 1 });
  expect(records.map(({ message }) => message.slice("like '".length))).toEqual([
    "%eau% de %x'",
    "%eau% de 1'",
    "1% de %x'",
    "%eau% de 2'",
    `%eau% de %x' {"a":1}%`,
  ]);
});

test('FULL-39: an Error that fills a letter shows no more in the message than in its field', () => {
  const { log, records } = setup({ redact: ['error.detail'] });
  const error = Object.assign(new Error('lost'), { detail: 'hunter2' });
  log('%j', error);
  expect(records[0].error).toMatchObject({ stack: error.stack, detail: '[redacted]' });
  expect(records[0].message).not.toContain('hunter2');
});

test('FULL-39: an Error that is given twice is kept once', () => {
  const error = new Error('lost');
  for (const args of [
    ['failed: %s', error, error],
    ['failed: %s', error, { error }],
    [error, 'as %s', error],
  ])
    expect(Object.keys(fieldsOf(recordOf(...args)))).toEqual(['error']);
});

test("a name does not show a URL's password", () => {
  const url = new URL('https://ann:hunter2@host/a');
  for (const args of [
    ['%href %password', url],
    ['%url.href %url.password', { url }],
  ]) {
    expect(recordOf(...args).message).toBe('https://ann:[redacted]@host/a [redacted]');
    expect(JSON.stringify(recordOf(...args))).not.toContain('hunter2');
  }
});

test.for([
  [['/a%20b/%C3%BC%C3%BC?%c3%bcber=%id', { id: 7 }], '/a%20b/%C3%BC%C3%BC?%c3%bcber=7'],
  [['%404 and %db%date', { 404: 'A', db: 'B', date: 'C' }], 'A and BC'],
  [['%404', () => ({ 404: 'A' })], 'A'],
  [['%db%date', Object.create({ db: 'A', date: 'B' })], 'AB'],
  [['%10', [...'0123456789A']], 'A'],
  [['%a/%s %s', { 'a/%s': 'A' }, 'B'], 'A B'],
  [['%%20 %a%%', { a: 1 }], '%20 1%'],
])('FULL-40: a message reads the same before and after it is cached: %j', ([args, message]) => {
  const { log, records } = setup();
  for (let count = 0; count < 1000; count++) log(...args);
  expect(new Set(records.map((record) => record.message))).toEqual(new Set([message]));
});

test('a cached message does not keep alive the string that it was sliced from', async () => {
  const { stdout } = await runScript(
    `const log = cologne.create({ loggers: [{ log() {} }] })('a');
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const before = used();
    for (let n = 0; n < 100; n++) {
      const message = (n + ' %aRatherLongNameOfAField ').padEnd(1e6, 'z').slice(0, 100);
      for (let again = 0; again < 200; again++) log(message, { a: 1 });
    }
    console.log((used() - before) / 1e6);`,
    { flags: ['--expose-gc'] },
  );
  expect(Number.parseFloat(stdout)).toBeLessThan(20);
});

test("a name shows no more of an Error's text than its field does", () => {
  const { log, records } = setup({ redact: ['parameters'] });
  const error = Object.assign(new Error('no user hunter2'), { parameters: ['hunter2'] });
  log('%message %stack %error.message', error);
  log('%err.message.', { err: error });
  expect(records[1].message).toBe('no user [redacted].');
  expect(JSON.stringify(records)).not.toContain('hunter2');
});

test('a name reaches no more of an instance than its serializer shows', () => {
  const { log, records } = setup({ serializers: [[Client, ({ url }) => ({ url })]] });
  log('%url %password', new Client());
  log('%client.url %client.password', { client: new Client() });
  expect(records.map(({ message }) => message)).toEqual([
    'db://local %password',
    'db://local %client.password',
  ]);
});
