import { once } from 'node:events';
import { createServer } from 'node:http';
import http2 from 'node:http2';
import { createRequire } from 'node:module';
import { expressErrorLog, expressRequestLog, fastifyRequestLog, withRequestLog } from 'cologne/http';
import express from 'express';
import fastify from 'fastify';
import { expect, onTestFinished, test } from 'vitest';
import { setup } from '../../support/index.js';
import { answerTo, serve, until } from './support.js';

test('the listener keeps its this and its result', async () => {
  let result;
  const listener = withRequestLog(function (_request, response) {
    response.end();
    return this;
  });
  const { send } = await serve(() =>
    createServer((request, response) => {
      result = listener.call('server', request, response);
    }),
  );
  await send('/');
  expect(result).toBe('server');
  expect(() => withRequestLog({})).toThrow('the listener of withRequestLog');
});

test('HTTP/2 streams are told apart, and a reset one is aborted', async () => {
  const handle = (request, response) => (request.url === '/ok' ? response.end() : response.write('a part'));
  const { address, lines } = await serve(() => http2.createServer(withRequestLog(handle)));
  const session = http2.connect(`http://127.0.0.1:${address.port}`);
  onTestFinished(() => session.destroy());
  const reset = session.request({ ':path': '/reset', 'x-request-id': 'a' });
  await once(reset, 'response');
  await once(session.request({ ':path': '/ok', 'x-request-id': 'b' }).resume(), 'close');
  await lines(1);
  reset.close(http2.constants.NGHTTP2_CANCEL);
  expect(await lines(2)).toMatchObject([
    { requestId: 'b', message: 'GET /ok 200' },
    { requestId: 'a', message: 'GET /reset aborted' },
  ]);
});

test('Express: error handlers have the id, and a mounted router logs the whole path', async () => {
  const router = express.Router().use(expressRequestLog(), express.json());
  const app = express().use('/api', router);
  app.use((error, _request, response, _next) => {
    process.logging('app').error(error);
    response.sendStatus(error.status);
  });
  const { open, lines, records } = await serve(() => createServer(app));
  const headers = { 'content-type': 'application/json', 'x-request-id': 'r' };
  await answerTo(open('/api/orders', { method: 'POST', headers }).end('{'));
  await lines();
  expect(records).toMatchObject([
    { requestId: 'r', error: { name: 'SyntaxError' } },
    { requestId: 'r', message: 'POST /api/orders 400' },
  ]);
});

test('mounted several times, from both builds, it gives a request one line with the options of all', async () => {
  const required = createRequire(import.meta.url)('cologne/http');
  let asked = 0;
  const rules = () => void asked++;
  const twice = expressRequestLog({ rules, fields: () => ({ outer: true }) });
  const inner = required.expressRequestLog({
    context: () => ({ inner: true }),
    level: () => 'notice',
    skip: (request) => request.originalUrl === '/api/health',
  });
  const app = express().use(twice).use('/api', express().use(twice, inner));
  const { send, lines, records } = await serve(() => createServer(withRequestLog(app, { name: 'web' })));
  for (const path of ['/api/health', '/api/orders', '/last']) await send(path);
  await lines(2);
  expect(records).toMatchObject([
    { _from: 'web', _level: 5, message: 'GET /api/orders 404', outer: true, inner: true },
    { _from: 'web', _level: 4, message: 'GET /last 404', outer: true },
  ]);
  expect(asked).toBe(3);
});

test('mounted for two providers, it gives each a line with the same id', async () => {
  const audit = setup();
  const app = express().use(expressRequestLog(), expressRequestLog({ provider: audit.provider }));
  const { send, lines } = await serve(() => createServer(app));
  await send('/');
  const [{ requestId }] = await lines();
  expect(audit.records).toMatchObject([{ requestId, status: 404 }]);
});

test('Express: expressErrorLog puts an error on the line and passes it on, and logs one that comes too late', async () => {
  const passed = [];
  const app = express().use(expressRequestLog());
  app.get('/thrown', () => Promise.reject(new Error('thrown')));
  app.get('/midway', (_request, response, next) => response.write('a', () => next(new Error('midway'))));
  app.get('/late', (_request, response, next) => response.end().on('close', () => next(new Error('late'))));
  app.use(expressErrorLog(), expressErrorLog(), (error, _request, _response, next) => {
    passed.push(error.message);
    next(error);
  });
  const { open, records } = await serve(() => createServer(app.set('env', 'test')));
  for (const [index, path] of ['/thrown', '/midway', '/late'].entries()) {
    open(path)
      .end()
      .on('response', (response) => response.resume());
    await until(() => records.length > index && passed.length > index);
  }
  expect(passed).toEqual(['thrown', 'midway', 'late']);
  expect(records).toMatchObject([
    { _level: 3, message: 'GET /thrown 500', error: { message: 'thrown' } },
    { _level: 3, message: 'GET /midway aborted', abortReason: 'error', error: { message: 'midway' } },
    { _level: 6, message: 'GET /late 200' },
    { _level: 3, message: 'GET /late failed', requestId: records[2].requestId, error: { message: 'late' } },
  ]);
});

test('Express: a request that was aborted before the middleware ran still gets its line', async () => {
  const app = express().use((_request, response, next) => response.on('close', () => setImmediate(next)));
  const { server, open, lines } = await serve(() => createServer(app.use(expressRequestLog(), () => {})));
  const request = open('/').end();
  await once(server, 'request');
  request.destroy();
  expect(await lines()).toMatchObject([{ aborted: true, requestId: expect.any(String) }]);
});

test('Fastify: a thrown error, an unknown route and its own id, also with inject', async () => {
  const { provider, records } = setup();
  const app = fastify().register(fastifyRequestLog({ provider, generateId: (request) => request.id }));
  app.addHook('onResponse', async () => provider('app')('hook'));
  app.get('/', async () => {
    throw new Error('broken');
  });
  await app.inject('/');
  await app.inject('/nowhere');
  await until(() => records.length === 4);
  expect(records.filter((record) => record._from === 'http')).toMatchObject([
    { message: 'GET / 500', requestId: 'req-1', error: { message: 'broken' } },
    { message: 'GET /nowhere 404', requestId: 'req-2' },
  ]);
  expect(records.filter((record) => record._from === 'app').map((record) => record.requestId)).toEqual([
    'req-1',
    'req-2',
  ]);
});

test('the Express middleware says so when it was used without being called', () => {
  expect(() => expressRequestLog({ headers: {} }, {}, () => {})).toThrow(
    'expressRequestLog(), with its parentheses',
  );
  expect(() => expressErrorLog({}, {}, () => {})).toThrow('expressErrorLog(), with');
});
