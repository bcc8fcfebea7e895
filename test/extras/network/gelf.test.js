import { hostname } from 'node:os';
import { Cologne } from 'cologne';
import { GelfLogger } from 'cologne/network';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { graygelfServer, nullFrames, numbers, tcpCollector, through, until } from './collectors.js';

/** What the `graygelf` server makes of the records that `write` logs. */
async function receive(write, options) {
  const server = await graygelfServer();
  const sender = through(new GelfLogger({ url: server.url, deadline: 100_000, ...options }));
  write(sender.log, sender.provider);
  await sender.logger.flush();
  expect(sender.errors).toEqual([]);
  await until(() => server.messages.length === sender.logger.counters.sent);
  return server;
}

const extras = (message) => Object.fromEntries(Object.entries(message).filter(([key]) => key[0] === '_'));

test('graygelf gets the level, time, name and flattened fields', async () => {
  const fields = {
    n: 1.5,
    ok: true,
    none: null,
    user: { name: 'zoë', home: { zip: 7 } },
    tags: ['a', 1],
    bare: {},
  };
  const record = new Cologne({ from: 'shop' }).buildLog('paid', 0, {
    ...fields,
    _timestamp: 1453355436505120999n,
  });
  const { messages } = await receive((_, provider) => provider.log(record));
  expect(messages).toEqual([
    {
      version: '1.1',
      host: hostname(),
      short_message: 'paid',
      timestamp: 1453355436.50512,
      level: 0,
      _logger: 'shop',
      _n: 1.5,
      _ok: 'true',
      _none: 'null',
      '_user.name': 'zoë',
      '_user.home.zip': 7,
      _tags: '["a",1]',
      _bare: '{}',
    },
  ]);
});

test('names that are reserved, illegal or alike are all kept', async () => {
  const fields = {
    id: 1,
    id_: 2,
    _id: 3,
    logger: 4,
    host: 5,
    'a b': 6,
    'a/b': 7,
    'x.y': 8,
    x: { y: 9 },
    '': 10,
  };
  const { messages } = await receive((log) => log('names', fields), { hostname: 'web-1' });
  expect(messages[0].host).toBe('web-1');
  expect(extras(messages[0])).toEqual({
    _logger: 'test',
    ...{
      _id_: 1,
      _id__: 2,
      __id_: 3,
      _logger_: 4,
      _host_: 5,
      _a_b: 6,
      _a_b_: 7,
      '_x.y': 8,
      '_x.y_': 9,
      __: 10,
    },
  });
});

test('the short message is one line and never blank, and the full one has the rest', async () => {
  const error = new Error('boom');
  const { messages } = await receive((log) => {
    for (const message of ['', ' \n', '\nfirst\nsecond']) log(message);
    log('failed', error);
  });
  expect(messages.map((it) => [it.short_message, it.full_message])).toEqual([
    ['(empty)', undefined],
    ['(empty)', ' \n'],
    ['first', '\nfirst\nsecond'],
    ['failed', `failed\n${error.stack}`],
  ]);
});

test.for([false, true])('graygelf puts chunks together again (gzip: %s)', async (gzip) => {
  const text = numbers(3000)
    .map((n) => `é${n}😀`)
    .join('');
  const { messages, datagrams } = await receive((log) => log('big', { text }), { gzip });
  expect(messages[0]._text).toBe(text);
  expect(datagrams.length).toBeGreaterThan(2);
  expect(datagrams[0][12]).toBe(gzip ? 0x1f : 0x7b);
  expect(Math.max(...datagrams.map(({ length }) => length))).toBe(1420);
});

test('a record that needs more than 128 chunks is cut to fit, visibly', async () => {
  const { messages, datagrams } = await receive((log) => log('huge', { text: '€'.repeat(90_000), n: 1 }), {
    chunkSize: 200,
  });
  expect(messages[0]).toMatchObject({ short_message: 'huge', _n: 1 });
  expect(messages[0]._text).toMatch(/^€{4000,}…\[cut \d+ characters]$/);
  expect(datagrams.length).toBeLessThanOrEqual(128);
});

test('any record makes one valid payload in a TCP stream', async () => {
  const { url, bytes } = await tcpCollector();
  const { log, logger } = through(new GelfLogger({ url, deadline: 100_000 }));
  const text = fc.string({ unit: 'binary' });
  const calls = fc.sample(fc.tuple(text, fc.dictionary(text, fc.jsonValue())), { seed: 6, numRuns: 300 });
  for (const [message, fields] of [...calls, ['a\0b', { '\0': '\0' }]]) log(message, fields);
  await logger.close();
  await until(() => nullFrames(bytes()).length === 301);
  for (const { version, host, short_message, full_message, timestamp, level, ...fields } of nullFrames(
    bytes(),
  )) {
    expect(short_message.trim()).not.toBe('');
    for (const [name, value] of Object.entries(fields)) {
      expect(`${name} ${typeof value}`).toMatch(/^(?!_id )_[\w.-]+ (string|number)$/);
    }
  }
});
