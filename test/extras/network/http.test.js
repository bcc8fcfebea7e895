import http from 'node:http';
import { HttpLogger } from 'cologne/network';
import { expect, test } from 'vitest';
import { matchesSchema } from '../../support/index.js';
import { httpCollector, inTurn, numbers, rawServer, through, until } from './collectors.js';

async function sendOne(options, answer) {
  const collector = await httpCollector(answer);
  const url = options.url?.(collector) ?? collector.url;
  const sender = through(new HttpLogger({ retryDelay: 1, deadline: 100_000, ...options, url }));
  sender.log.warn('naïve\n%n', { n: 1 });
  await sender.logger.flush();
  return { ...collector, ...sender, request: collector.requests[0] };
}

test('posts JSON lines to the path and query of the URL', async () => {
  const { request, lines } = await sendOne({ url: ({ url }) => new URL(`${url}/in?a=1`) });
  expect(request).toMatchObject({
    method: 'POST',
    url: '/in?a=1',
    headers: { 'content-type': 'application/x-ndjson' },
  });
  expect(lines()).toMatchObject([{ _from: 'test', _level: 4, message: 'naïve\n1', n: 1 }]);
});

test('posts an array, gzipped', async () => {
  const { request } = await sendOne({ format: 'array', gzip: true });
  expect(request.headers).toMatchObject({ 'content-type': 'application/json', 'content-encoding': 'gzip' });
  expect(JSON.parse(request.body).map((record) => matchesSchema(record))).toEqual([true]);
});

const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;

test.for([
  [{ auth: { token: 'abc' } }, { authorization: 'Bearer abc' }],
  [{ auth: { username: 'zoë', password: 'p:ß€' } }, { authorization: basic('zoë:p:ß€') }],
  [{ url: ({ port }) => `http://me:p%40ss@127.0.0.1:${port}` }, { authorization: basic('me:p@ss') }],
  [{ url: ({ port }) => `http://me:100%@127.0.0.1:${port}` }, { authorization: basic('me:100%') }],
  [
    { headers: { 'Content-Type': 'text/plain', 'X-Key': 'k' } },
    { 'content-type': 'text/plain', 'x-key': 'k' },
  ],
])('sends the headers for %j', async ([options, headers]) => {
  expect((await sendOne(options)).request.headers).toMatchObject(headers);
});

test('asks a headers function at each attempt, and keeps the records when it fails', async () => {
  let calls = 0;
  const headers = async () => {
    if (++calls === 1) throw new Error('SECRET');
    return { 'x-key': calls === 2 ? 'SECRET\n' : `${calls}` };
  };
  const { requests, errors } = await sendOne({ headers }, inTurn(503));
  expect(requests.map((request) => request.headers['x-key'])).toEqual(['3', '4']);
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringMatching(/: the headers function threw;/),
  ]);
});

test.for([408, 429, 500, 502, 503, 504])('retries after %i', async (status) => {
  const { requests, logger } = await sendOne({}, inTurn(status, 204));
  expect([requests.length, logger.counters.sent]).toEqual([2, 1]);
});

test.for([302, 307, 400, 401, 404, 413, 501])('drops a record after %i, and says so', async (status) => {
  const { url, requests, errors } = await sendOne({}, inTurn([status, { location: '/elsewhere' }]));
  expect(requests.length).toBe(1);
  expect(errors).toMatchObject([
    { message: `HTTP to ${url}: 1 record was dropped: HTTP ${status}`, dropped: 1 },
  ]);
});

test('halves the batches that are too large for the collector', async () => {
  const taken = [];
  const { url, requests } = await httpCollector(({ body }, response) => {
    if (body.length <= 2000) taken.push(...JSON.parse(body).map(({ n }) => n));
    response.writeHead(body.length > 2000 ? 413 : 200).end();
  });
  const { log, logger } = through(new HttpLogger({ url, format: 'array', deadline: 100_000 }));
  for (const n of numbers(50)) log('line', { n });
  await logger.flush();
  const before = requests.length;
  for (const n of numbers(50)) log('line', { n: n + 50 });
  await logger.flush();
  expect(taken).toEqual(numbers(100));
  expect(requests.slice(before).filter(({ body }) => body.length > 2000)).toEqual([]);
});

test('a kept connection that the server has dropped is no failure', async () => {
  const { log, logger, errors, requests } = await sendOne({}, (_, response, index) =>
    index === 1 ? response.destroy() : response.end(),
  );
  log('two');
  await logger.flush();
  expect([requests.length, logger.counters.sent, errors]).toEqual([3, 2, []]);
});

test('an answer without an end is cut off', async () => {
  const { logger, sockets } = await sendOne({}, (_, response) => response.write('x'.repeat(2_000_000)));
  expect(logger.counters.sent).toBe(1);
  await until(() => sockets.size === 0);
});

test.for([
  [200, { sent: 1, queued: 0, dropped: 0 }],
  [400, { sent: 0, queued: 0, dropped: 1 }],
])('a status of %i counts although the body after it never ends', async ([status, counters]) => {
  const { logger, requests } = await sendOne({ timeout: 1000, deadline: 5000 }, (_, response) =>
    response.writeHead(status).write('{'),
  );
  expect([logger.counters, requests.length]).toEqual([counters, 1]);
});

test('close does not cut a body that the collector reads after it has answered', async () => {
  let complete;
  const server = http.createServer((request, response) => {
    response.writeHead(200, { 'content-length': 0 }).flushHeaders();
    request.on('close', () => {
      complete = request.complete;
    });
    request.resume();
  });
  const { port } = await rawServer((socket) => server.emit('connection', socket));
  const options = { url: `http://127.0.0.1:${port}`, batchBytes: 30_000_000, deadline: 100_000 };
  const { log, logger } = through(new HttpLogger(options));
  for (const _ of numbers(200)) log('x'.repeat(100_000));
  await logger.close();
  await until(() => complete !== undefined);
  expect([complete, logger.counters.sent]).toEqual([true, 200]);
});

test('a success for a body that the collector never reads is a time-out', async () => {
  const { port } = await rawServer((socket) =>
    socket.once('data', () => socket.pause().write('HTTP/1.1 200 OK\r\ncontent-length: 0\r\n\r\n')),
  );
  const options = { url: `http://127.0.0.1:${port}`, batchBytes: 30_000_000, timeout: 1000 };
  const { log, logger, errors } = through(new HttpLogger(options));
  for (const _ of numbers(200)) log('x'.repeat(100_000));
  await until(() => errors.length > 0 || logger.counters.sent > 0);
  expect(logger.counters).toEqual({ sent: 0, queued: 200, dropped: 0 });
  expect(errors[0].message).toContain('timed out after 1000 ms');
});
