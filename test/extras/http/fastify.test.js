import { PassThrough } from 'node:stream';
import { asPino } from 'cologne/bridges';
import { fastifyRequestLog } from 'cologne/http';
import fastify from 'fastify';
import { expect, test } from 'vitest';
import { serve, until } from './support.js';

const UUID = expect.stringMatching(/^[\da-f-]{36}$/);

/** A Fastify server that logs through `asPino`, with the routes that `prepare` adds. */
const start = (prepare, { server, plugin } = {}) =>
  serve(
    async () => {
      const app = fastify({ loggerInstance: asPino(process.logging('shop')), ...server });
      await app.register(fastifyRequestLog(plugin));
      await prepare(app);
      await app.ready();
      return app.server;
    },
    { level: 'info' },
  );

async function greet(request) {
  request.log.child({ user: 7 }).info('own');
  process.logging('db')('library');
  return '';
}
const fail = () => Promise.reject(new Error('thrown', { cause: new RangeError('why') }));

test.for([
  ['by default', {}, {}, UUID],
  ["the client's", {}, { 'x-request-id': 'theirs' }, 'theirs'],
  ['from genReqId', { genReqId: () => 'mine' }, { 'x-request-id': 'theirs' }, 'mine'],
  ['from a genReqId that counts as Fastify does', { genReqId: () => 'req-7' }, {}, 'req-7'],
  ['from a genReqId that gives numbers', { genReqId: () => 7 }, {}, '7'],
  ['from requestIdHeader', { requestIdHeader: 'x-id' }, { 'x-id': 'proxy' }, 'proxy'],
  [
    'with a childLoggerFactory',
    { childLoggerFactory: (log, bindings) => log.child(bindings).child({}) },
    {},
    UUID,
  ],
])('all records have one id: %s', async ([, server, headers, requestId]) => {
  const { send, lines, records } = await start((app) => app.get('/', greet), { server });
  await send('/', { headers });
  const [line] = await lines();
  expect(line.requestId).toEqual(requestId);
  expect(records.map((record) => [record.requestId, record.reqId])).toEqual(
    Array(3).fill([line.requestId, undefined]),
  );
});

test('setGenReqId counts too, and the plugin may be registered twice', async () => {
  const inner = async (app) =>
    app
      .setGenReqId(() => 'mine')
      .register(fastifyRequestLog())
      .get('/', fail);
  const { send, lines, records } = await start((app) => app.register(inner));
  await send('/');
  await lines();
  expect(records).toMatchObject([{ requestId: 'mine', status: 500 }]);
});

test('a logger that all requests share is not left with the id of one', async () => {
  let shared;
  const prepare = (app) => {
    shared = app.get('/', fail).log;
  };
  const { send, lines, records } = await start(prepare, { server: { childLoggerFactory: (log) => log } });
  await send('/');
  await lines();
  shared.info('later');
  expect(records.map(({ message, requestId }) => [message, requestId])).toEqual([
    ['GET / 500', UUID],
    ['later', undefined],
  ]);
});

test('a thrown error is logged once, on the line and with its cause', async () => {
  const { send, lines, records } = await start((app) => app.get('/', fail));
  await send('/');
  await lines();
  expect(records).toMatchObject([
    { message: 'GET / 500', error: { message: 'thrown', cause: { message: 'why' } } },
  ]);
});

test.for([{ skip: () => true }, { level: () => 'debug' }])(
  "where %o leaves the line out, Fastify's record has the error, and no query",
  async (plugin) => {
    const { send, records } = await start((app) => app.get('/', fail), { plugin });
    await send('/?token=SECRET');
    await until(() => records.length > 0);
    expect(records).toMatchObject([
      {
        _from: 'shop',
        requestId: UUID,
        req: { url: '/' },
        error: { message: 'thrown', cause: { name: 'RangeError' } },
      },
    ]);
  },
);

test('an error that is thrown after the client has left is not lost', async () => {
  const late = (_request, reply) => new Promise((resolve) => reply.raw.on('close', resolve)).then(fail);
  const { server, open, records } = await start((app) => app.get('/', late));
  const request = open('/').end();
  server.on('request', () => request.destroy());
  await until(() => records.length === 2);
  expect(records).toMatchObject([{ abortReason: 'client' }, { error: { message: 'thrown' } }]);
});

test("the application's own record of an error is kept", async () => {
  const report = (err, request, reply) => {
    request.log.error({ err }, err.message);
    reply.code(503).send();
  };
  const { send, lines, records } = await start((app) => app.setErrorHandler(report).get('/', fail));
  await send('/');
  await lines();
  expect(records.map(({ message }) => message)).toEqual(['thrown', 'GET / 503']);
});

test("a body's stream that fails is logged once, on the line", async () => {
  const source = new PassThrough();
  source.write('a part');
  const { open, lines, records } = await start((app) => app.get('/', () => source));
  open('/')
    .end()
    .on('response', () => source.destroy(new Error('disk')));
  await lines();
  expect(records).toMatchObject([{ _level: 3, abortReason: 'error', error: { message: 'disk' } }]);
});

test('no record brings the query back', async () => {
  const { send, lines, records } = await start((app) => {
    app.get('/twice', (_request, reply) => void reply.send('a').send('b'));
    app.get('/own', async (req) => req.log.child({ req }).info({ req }, 'own') ?? '');
    app.get('/hook', { onResponse: fail }, async () => '');
  });
  for (const path of ['/nowhere', '/twice', '/own', '/hook']) await send(`${path}?token=$&SECRET`);
  await lines(4);
  await until(() => records.length === 8);
  expect(records.filter(({ _from }) => _from === 'shop').map(({ message }) => message)).toEqual([
    'Route GET:/nowhere not found',
    expect.stringMatching(/^Reply was already sent.*"\/twice"/),
    'own',
    'request errored',
  ]);
  expect(JSON.stringify(records)).not.toContain('SECRET');
});

test("rules reach request.log, and win over a route's logLevel", async () => {
  const handler = async (request) => request.log.debug('own') ?? '';
  const { send, lines, records } = await start((app) => app.get('/', { logLevel: 'warn' }, handler), {
    plugin: { rules: ({ headers }) => headers.rules },
  });
  await send('/');
  await send('/', { headers: { rules: 'debug' } });
  await lines();
  expect(records.map(({ message }) => message)).toEqual(['own', 'GET / 200']);
});
