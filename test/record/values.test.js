import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { PassThrough } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { Formatters } from 'cologne';
import Koa from 'koa';
import { expect, onTestFinished, test } from 'vitest';
import { fieldsOf, runScript, setup } from '../support/index.js';

function logged(value) {
  const { log, records } = setup();
  log('x', { before: 1, value, after: 2 });
  expect(records[0]).toMatchObject({ before: 1, after: 2 });
  return records[0].value;
}
const fail = () => {
  throw new Error('boom');
};
const revoked = Proxy.revocable({}, {});
revoked.revoke();
const transferred = new ArrayBuffer(8);
structuredClone(transferred, { transfer: [transferred] });

test.for([
  ['a bigint', 10n ** 20n, '100000000000000000000'],
  ['a huge bigint', 1n << 10_000_000n, '[cut: huge bigint]'],
  ['numbers outside JSON', [NaN, Infinity, -Infinity, -0], ['NaN', 'Infinity', '-Infinity', 0]],
  ['a Map', new Map([['a', new Set([1])]]), { a: [1] }],
  [
    'a Map with odd keys',
    new Map([
      [1, 'n'],
      ['1', 's'],
      [{ k: 1 }, 'o'],
    ]),
    { 1: 'n', '#1': { 1: 's' }, '#2': { key: { k: 1 }, value: 'o' } },
  ],
  ['an empty Map', new Map(), '[Map]'],
  ['Headers', new Headers({ a: 'b' }), { a: 'b' }],
  ['URLSearchParams', new URLSearchParams('a=1&a=2'), { a: '1', '#1': { a: '2' } }],
  ['a Date', new Date(0), '1970-01-01T00:00:00.000Z'],
  ['an invalid Date', new Date(NaN), 'Invalid Date'],
  ['a RegExp', /a/gi, '/a/gi'],
  ['a URL', new URL('http://a/b?c'), 'http://a/b?c'],
  ['a Buffer', Buffer.from('hi'), '[Buffer of 2 bytes: 6869]'],
  ['a long Buffer', Buffer.alloc(99), `[Buffer of 99 bytes: ${'00'.repeat(32)}…]`],
  ['an ArrayBuffer', new ArrayBuffer(1), '[ArrayBuffer of 1 bytes: 00]'],
  ['typed arrays', [new Float32Array([1.5]), new BigInt64Array([2n])], [[1.5], ['2']]],
  ['a long typed array', new Uint8Array(65_536), [...Array(100).fill(0), '[cut 65436 items]']],
  ['a transferred ArrayBuffer', transferred, '[ArrayBuffer of 0 bytes: ]'],
  [
    'a WeakRef',
    new WeakRef(revoked),
    { target: expect.objectContaining({ revoke: '[Function anonymous]' }) },
  ],
  [
    'a Blob and a File',
    [new Blob(['ab'], { type: 'a/b' }), new File([], 'f', { lastModified: 1 })],
    [
      { size: 2, type: 'a/b' },
      { name: 'f', size: 0, type: '', lastModified: 1 },
    ],
  ],
  [
    'signals',
    [AbortSignal.abort('late'), new AbortController()],
    [{ aborted: true, reason: 'late' }, { signal: { aborted: false } }],
  ],
  [
    'the objects of Intl',
    [new Intl.Locale('de-DE'), new Intl.Collator('en')],
    ['de-DE', expect.objectContaining({ locale: 'en' })],
  ],
  [
    'half a surrogate pair',
    { 'a\ud83d': '\ude00b', 'a\ud83e': '😀' },
    { 'a\ufffd': '\ufffdb', 'a\ufffd#9998': '😀' },
  ],
  [
    'an Error that lacks all',
    Object.assign(Object.create(TypeError.prototype), { name: null, message: undefined }),
    { name: 'TypeError', message: '' },
  ],
  [
    'an Error whose message is an object',
    Object.assign(Object.create(Error.prototype), { message: { a: 1 } }),
    { name: 'Error', message: '{"a":1}' },
  ],
  ['a symbol', Symbol('s'), 'Symbol(s)'],
  ['functions', [fail, () => {}], ['[Function fail]', '[Function anonymous]']],
  ['boxed values', [Object('s'), Object(1), Object(2n)], ['s', 1, '2']],
  ['opaque objects', [Promise.resolve(), new WeakMap()], ['[Promise]', '[WeakMap]']],
  ['holes', Object.assign(new Array(2), { 1: undefined }), [null, null]],
  [
    'an instance',
    new (class {
      a = 1;
    })(),
    { a: 1 },
  ],
  ['a toJSON', { secret: 1, toJSON: () => ({ shown: 1n }) }, { shown: '1' }],
  ['a toJSON that gives a Date', { toJSON: () => new Date(0) }, '1970-01-01T00:00:00.000Z'],
  ['a toJSON that throws', { toJSON: fail }, '[unreadable: boom]'],
  [
    'a getter that throws',
    Object.defineProperty({ b: 1 }, 'a', { get: fail, enumerable: true }),
    { a: '[unreadable: boom]', b: 1 },
  ],
  ['a revoked proxy', [revoked.proxy], [expect.stringMatching(/^\[unreadable: .*revoked/)]],
  [
    'values of another realm',
    runInNewContext('({ m: new Map([["a", [1]]]), d: new Date(0) })'),
    { m: { a: [1] }, d: '1970-01-01T00:00:00.000Z' },
  ],
])('REC-6: %s stays readable', ([, value, expected]) => {
  expect(logged(value)).toStrictEqual(expected);
});

test('only a true cycle is marked', () => {
  const shared = { n: 1 };
  const value = { x: shared, y: shared, map: new Map() };
  value.self = value;
  value.map.set('back', value.map);
  expect(logged(value)).toEqual({
    x: { n: 1 },
    y: { n: 1 },
    map: { back: '[circular]' },
    self: '[circular]',
  });
});

test('REC-5: errors are expanded in full wherever they stand, and never written to', () => {
  const root = Object.freeze(Object.assign(new RangeError('root'), { code: 7, toJSON: fail }));
  const error = Object.freeze(
    new AggregateError([root, 'text'], 'all', { cause: new Error('mid', { cause: root }) }),
  );
  const expanded = {
    name: 'RangeError',
    message: 'root',
    stack: root.stack,
    code: 7,
    toJSON: '[Function fail]',
  };
  expect(logged([{ error }])[0].error).toEqual({
    name: 'AggregateError',
    message: 'all',
    stack: error.stack,
    cause: { name: 'Error', message: 'mid', stack: error.cause.stack, cause: expanded },
    errors: [expanded, 'text'],
  });
  expect(logged(runInNewContext('new TypeError("far")'))).toMatchObject({
    name: 'TypeError',
    message: 'far',
  });
  expect(logged(new DOMException('stop', 'AbortError'))).toMatchObject({
    name: 'AbortError',
    message: 'stop',
  });
});

test.for([{ status: 0 }, { url: '', status: 500 }, { statusCode: null }])(
  'REC-10: a response with %j inside an Error loses its headers and body',
  (facts) => {
    const response = { ...facts, headers: { authorization: 'SECRET' }, body: 'SECRET' };
    expect(JSON.stringify(logged(Object.assign(new Error('x'), { response })))).not.toContain('SECRET');
  },
);

test('FULL-31: a name on an instance does not replace a second Error', () => {
  const { log, records } = setup();
  log('%error_', new Error('a'), new Error('b'), Object.assign(new (class {})(), { error_: 1 }));
  expect(records[0]).toMatchObject({
    message: '1',
    error: { message: 'a' },
    error_: { message: 'b' },
    error__: 1,
  });
});

test('an error that causes itself, or whose stack cannot be read, keeps the rest', () => {
  const error = Object.defineProperty(new Error('loop'), 'stack', { get: fail });
  error.cause = error;
  expect(logged(error)).toEqual({
    name: 'Error',
    message: 'loop',
    stack: '[unreadable: boom]',
    cause: '[circular]',
  });
});

test('requests, responses, sockets and streams are summed up without their headers', async () => {
  let incoming;
  const server = createServer((req, res) => {
    incoming = logged({
      req,
      res,
      socket: req.socket,
      wrapper: new (class Reply {
        raw = res;
      })(),
    });
    res.setHeader('set-cookie', 'SECRET').end();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const request = get({
    host: '127.0.0.1',
    port: server.address().port,
    path: '/a',
    agent: false,
    headers: { authorization: 'SECRET' },
  });
  const [response] = await once(request, 'response');
  response.resume();

  expect(incoming).toEqual({
    req: { type: 'IncomingMessage', method: 'GET', url: '/a' },
    res: { type: 'ServerResponse', statusCode: 200 },
    socket: { type: 'Socket', remoteAddress: '127.0.0.1', remotePort: expect.any(Number) },
    wrapper: { type: 'Reply' },
  });
  const fetchRequest = new Request('http://a/', { headers: { authorization: 'SECRET' } });
  expect(logged([request, response, new PassThrough(), fetchRequest])).toEqual([
    { type: 'ClientRequest', method: 'GET', path: '/a' },
    { type: 'IncomingMessage', statusCode: 200 },
    { type: 'PassThrough' },
    { type: expect.stringMatching(/Request$/), method: 'GET', url: 'http://a/' },
  ]);
});

test('__proto__ is plain data, and any name is a name', () => {
  const { provider, records } = setup();
  const data = JSON.parse('{"__proto__":{"a":1}}');
  provider('constructor').child(data)('%__proto__.a', {
    ...data,
    nested: data,
    map: new Map([['__proto__', 1]]),
  });
  provider('__proto__')(data);
  const lines = records.map((record) => new Formatters.Json().format(record));
  expect(lines[0]).toContain('"_from":"constructor"');
  expect(lines[0]).toContain(
    '"message":"1","__proto__":{"a":1},"nested":{"__proto__":{"a":1}},"map":{"__proto__":1}}',
  );
  expect(lines[1]).toContain('"__proto__":{"a":1}}');
  expect([records[0].a, records[0].nested.a, records[1].a, {}.a]).toEqual([
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});

test('a polluted Object.prototype stays out of the records', async () => {
  const { stderr } = await runScript(
    `Object.prototype.polluted = 1; cologne('a').child({ b: 1 })('%polluted', { c: {} });`,
  );
  expect(JSON.stringify(fieldsOf(JSON.parse(stderr)))).toBe('{"b":1,"c":{}}');
  expect(stderr).toContain('"message":"%polluted"');
});

test('FULL-8: hostile arguments give a record, not an exception', () => {
  const { log, records } = setup();
  const trap = new Proxy({}, new Proxy({}, { get: () => fail }));
  const thrower = {
    get a() {
      throw trap;
    },
  };
  for (const value of [trap, revoked.proxy, thrower]) {
    log(value);
    log('%a %a.b %s', value, value);
    log('x', () => value);
    log.child(value)('x');
    expect(log.enabled(value)).toBe(false);
  }
  expect(records).toHaveLength(12);
});

test('a value that logs itself while it is read is stopped and reported', () => {
  const { log, records, errors } = setup();
  const value = {
    get a() {
      log('inner', value);
      return 1;
    },
  };
  log('outer', value);
  expect(records.at(-1)).toMatchObject({ message: 'outer', a: 1 });
  expect(errors.map((error) => error.message)).toEqual([
    'a value logs itself while it is being logged; such calls are dropped',
  ]);
});

test('many getters that each log their object are stopped too', () => {
  const { log, records, errors } = setup();
  const value = {};
  for (let n = 0; n < 30; n++)
    Object.defineProperty(value, `k${n}`, { get: () => log('inner', value), enumerable: true });
  log('outer', value);
  expect([records.length < 200, records.at(-1).message, errors.length]).toEqual([true, 'outer', 1]);
});

test("Koa's context and request are summed up too", async () => {
  const server = new Koa()
    .use((ctx) => {
      ctx.body = logged([ctx, ctx.request]);
    })
    .listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const response = await fetch(`http://127.0.0.1:${server.address().port}/a`, {
    headers: { cookie: 'SECRET' },
  });
  const text = await response.text();
  expect(JSON.parse(text)).toMatchObject([{ url: '/a' }, { url: '/a' }]);
  expect(text).not.toContain('SECRET');
});
