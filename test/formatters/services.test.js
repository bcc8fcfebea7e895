import { once } from 'node:events';
import { createServer } from 'node:http';
import { hostname } from 'node:os';
import { Formatters, Loggers } from 'cologne';
import { withRequestLog } from 'cologne/http';
import { processFields } from 'cologne/process';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fieldsOf, parseLines, setup } from '../support/index.js';
import { cli } from '../tools/cli/support.js';

const LABELS = 'logging.googleapis.com/labels';
const traceId = 'ab'.repeat(16);

/** A provider that writes a dialect, and its lines, parsed. */
function writing(dialect, options) {
  const lines = [];
  const stream = { write: (line) => lines.push(JSON.parse(line)) };
  const logger = new Loggers.Stream({ stream, formatter: new Formatters.Json({ dialect }) });
  const { provider } = setup({ loggers: [logger], ...options });
  return { provider, log: provider('shop'), lines };
}

const HEADS = {
  gcp: ['time', 'severity'],
  aws: ['timestamp', 'level', 'logger'],
  datadog: ['timestamp', 'status', 'logger'],
  ecs: ['@timestamp', 'log.level', 'log.logger', 'ecs.version'],
};
const withoutHead = (dialect, { message: _, ...line }) =>
  Object.fromEntries(Object.entries(line).filter(([key]) => !HEADS[dialect].includes(key)));

/** What follows the message in the line for some fields. */
function fieldsIn(dialect, fields, options) {
  const { log, lines } = writing(dialect, options);
  log.error(fields, 'failed');
  return withoutHead(dialect, lines[0]);
}

/** The same for the line of a real request. */
async function requestLine(dialect, options) {
  const { provider, lines } = writing(dialect);
  const listener = withRequestLog((_, response) => response.writeHead(404).end(), { provider, ...options });
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  await fetch(`http://127.0.0.1:${server.address().port}/a?b`, { headers: { 'x-request-id': 'r1' } });
  await expect.poll(() => lines.length).toBe(1);
  return withoutHead(dialect, lines[0]);
}

describe('errors', () => {
  const stackless = (more) => {
    const error = Object.assign(new TypeError('no'), more);
    delete error.stack;
    return error;
  };

  test.for(
    Object.entries({
      gcp: {
        [LABELS]: { logger: 'shop' },
        '@type': 'type.googleapis.com/google.devtools.clouderrorreporting.v1beta1.ReportedErrorEvent',
        error: { name: 'TypeError', message: 'no' },
      },
      aws: { errorType: 'TypeError', errorMessage: 'no' },
      datadog: { error: { kind: 'TypeError', message: 'no' } },
      ecs: { error: { type: 'TypeError', message: 'no' } },
    }),
  )('%s knows one that has no stack', ([dialect, expected]) => {
    expect(fieldsIn(dialect, { error: stackless() })).toEqual(expected);
  });

  test.for(Object.keys(HEADS))('%s takes `err` as it takes `error`', (dialect) => {
    const error = Object.assign(new Error('no'), { code: 'E' });
    expect(fieldsIn(dialect, { err: error })).toEqual(fieldsIn(dialect, { error }));
    expect(fieldsIn(dialect, { err: error, error: 'text' })).toEqual({
      ...fieldsIn(dialect, { error }),
      error_: 'text',
    });
    expect(fieldsIn(dialect, { err: stackless(), error }).err).toEqual({ name: 'TypeError', message: 'no' });
  });

  test('a message that is no string becomes one, and a stack that is none stays a field', () => {
    const error = { name: 'RpcError', message: { code: 5 }, stack: ['f', 'g'] };
    expect(fieldsIn('aws', { error })).toEqual({
      errorType: 'RpcError',
      errorMessage: '{"code":5}',
      error: { stack: ['f', 'g'] },
    });
    expect(fieldsIn('ecs', { error: stackless({ message: 404 }) }).error.message).toBe('404');
  });

  test("an error's own keys make way for the service's", () => {
    const error = stackless({ kind: 'a', kind_: 'b', type: 'c', stack_trace: 'd', code: { n: 1 } });
    expect(fieldsIn('datadog', { error, 'error.kind': 'e' })).toMatchObject({
      error: { kind: 'TypeError', kind__: 'a', kind_: 'b' },
      'error.kind_': 'e',
    });
    expect(fieldsIn('ecs', { error }).error).toMatchObject({
      type: 'TypeError',
      type_: 'c',
      stack_trace_: 'd',
      code_: { n: 1 },
    });
  });

  test('a name and a message under another key are no error', () => {
    const chat = { name: 'ada', message: 'hi' };
    expect(fieldsIn('aws', { chat })).toEqual({ chat });
  });
});

describe('ecs', () => {
  test("the process's fields have ECS's names", () => {
    expect(fieldsIn('ecs', {}, { fields: processFields({ version: '1.2.3', id: true }) })).toEqual({
      'host.hostname': hostname(),
      'process.pid': process.pid,
      'service.version': '1.2.3',
      'event.id': expect.stringMatching(/^[\da-f-]{36}$/),
    });
  });

  test("a request's fields have ECS's names", async () => {
    expect(await requestLine('ecs')).toEqual({
      'http.request.id': 'r1',
      'http.request.method': 'GET',
      'url.path': '/a',
      'http.response.status_code': 404,
      'event.duration': expect.any(Number),
    });
    expect(fieldsIn('ecs', { method: 'GET', path: '/', durationMs: 1.005, aborted: true })).toEqual({
      'http.request.method': 'GET',
      'url.path': '/',
      'event.duration': 1_005_000,
      aborted: true,
    });
  });

  test.for([
    [
      { user: 7, url: '/a', service: 'shop', event: true },
      { user_: 7, url_: '/a', service_: 'shop', event_: true },
    ],
    [
      { user: 7, user_: 8 },
      { user__: 7, user_: 8 },
    ],
    [
      { file: ['a.txt'], labels: 'a' },
      { file_: ['a.txt'], labels_: 'a' },
    ],
    [
      { host: 7, _id: 'order-7' },
      { host_: 7, _id_: 'order-7' },
    ],
    [
      { host: 'a', 'host.hostname': 'b' },
      { host_: 'a', 'host.hostname': 'b' },
    ],
    [
      { 'http.request': 'GET /', 'log.origin': 'a' },
      { 'http.request_': 'GET /', 'log.origin_': 'a' },
    ],
    [
      { http: { request: { body: 'a' }, response: 200 } },
      { http: { request: { body_: 'a' }, response_: 200 } },
    ],
    [{ user: [{ id: 1, group: 'staff' }] }, { user: [{ id: 1, group_: 'staff' }] }],
    [
      { user: { name: { first: 'a' } }, tags: { a: 1 } },
      { user: { name_: { first: 'a' } }, tags_: { a: 1 } },
    ],
    [{ user: { 'name.first': 'a' } }, { user: { name_first_: 'a' } }],
    [
      { 'message.id': 1, 'log.level.n': 2 },
      { message_id_: 1, log_level_n_: 2 },
    ],
    [
      { a: 1, 'a.b.c': 2, 'a.b_c': 3 },
      { a: 1, a_b_c_: 2, a_b_c__: 3 },
    ],
    [
      { user: 7, 'user.id': 8 },
      { user_: 7, 'user.id': 8 },
    ],
  ])('%j becomes %j', ([fields, expected]) => {
    expect(fieldsIn('ecs', fields)).toEqual(expected);
  });

  test.for([
    { user: { id: 7, group: { name: 'staff' } }, host: { name: 'a' }, url: null, file: [], tags: ['a'] },
    { error: { code: 'E' }, 'service.name': 'shop', a: { b: 1 }, 'a.c': 2 },
    { path: '/tmp/a', status: 'done', method: 'copy', pid: 'p-7', version: 2 },
  ])('%j stays', (fields) => {
    expect(fieldsIn('ecs', fields)).toEqual(fields);
  });

  test('no path is both an object and a scalar, and no value is lost', () => {
    const step = fc.constantFrom(
      'http',
      'request',
      'user',
      'name',
      'host',
      'log',
      'level',
      'error',
      'message',
    );
    const key = fc.array(step, { minLength: 1, maxLength: 3 }).map((steps) => steps.join('.'));
    const property = fc.property(fc.uniqueArray(key), (keys) => {
      const { log, lines } = writing('ecs');
      log('m', Object.fromEntries(keys.map((key, index) => [key, index])));
      const paths = Object.keys(lines[0]);
      const objects = ['http', 'http.request', 'user', 'host', 'log', 'error'];
      const isObject = (path) =>
        objects.includes(path) || paths.some((other) => other.startsWith(`${path}.`));
      expect(paths.filter(isObject)).toEqual([]);
      expect(Object.values(lines[0]).filter(Number.isInteger)).toHaveLength(keys.length);
    });
    fc.assert(property, { seed: 22, numRuns: 300 });
  });
});

describe('gcp', () => {
  test("a user's labels join ours, as strings", () => {
    expect(fieldsIn('gcp', { [LABELS]: { team: 'a', shard: 7, logger: 'own' } })).toEqual({
      [LABELS]: { logger: 'shop', team: 'a', shard: '7', logger_: 'own' },
    });
    expect(fieldsIn('gcp', { [LABELS]: ['a'] })).toEqual({
      [LABELS]: { logger: 'shop' },
      [`${LABELS}_`]: ['a'],
    });
  });

  test("a request's line has httpRequest, to which the user can add", async () => {
    const fields = () => ({ httpRequest: { requestUrl: 'https://shop.example/a', userAgent: 'curl' } });
    const latency = expect.stringMatching(/^\d+(\.\d{1,6})?s$/);
    expect(await requestLine('gcp')).toMatchObject({
      httpRequest: { requestMethod: 'GET', requestUrl: '/a', status: 404, latency },
      status: 404,
    });
    expect((await requestLine('gcp', { fields })).httpRequest).toEqual({
      ...fields().httpRequest,
      requestMethod: 'GET',
      status: 404,
      latency,
    });
    expect(fieldsIn('gcp', { method: 'GET', path: '/', durationMs: 1500.25 }).httpRequest).toEqual({
      requestMethod: 'GET',
      requestUrl: '/',
      latency: '1.50025s',
    });
  });
});

describe('datadog', () => {
  test.for([
    [{ dd: { env: 'prod' } }, { dd: { env: 'prod' } }],
    [{ dd: { env: 'prod' }, traceId }, { dd: { env: 'prod', trace_id: traceId } }],
    [{ dd: { trace_id: traceId }, traceId }, { dd: { trace_id: traceId } }],
    [{ dd: { trace_id: '7' }, traceId }, { dd: { trace_id: traceId, trace_id_: '7' } }],
    [
      { 'dd.trace_id': '7', 'dd.env': 'a', traceId },
      { 'dd.trace_id_': '7', 'dd.env': 'a', dd: { trace_id: traceId } },
    ],
    [
      { dd: 'text', traceId },
      { dd_: 'text', dd: { trace_id: traceId } },
    ],
    [
      { service: 'shop', host: 'a', ddsource: 'nodejs' },
      { service: 'shop', host: 'a', ddsource: 'nodejs' },
    ],
  ])('%j becomes %j', ([fields, expected]) => {
    expect(fieldsIn('datadog', fields)).toEqual(expected);
  });
});

describe.for(Object.keys(HEADS))('the command line reads %s', (dialect) => {
  const converted = async (line) => parseLines((await cli(['convert'], { input: line })).stdout)[0];
  const read = (fields) => {
    const { log, lines } = writing(dialect);
    log.error(fields, 'failed');
    return converted(JSON.stringify(lines[0]));
  };

  test('with the fields that moved aside or were merged', async () => {
    const fields = {
      user: 7,
      'http.request': 'a',
      status: 1,
      dd: { env: 'a' },
      [LABELS]: { team: 'a' },
      traceId,
    };
    expect(await read(fields)).toMatchObject({ ...fields, _from: 'shop', _level: 3, message: 'failed' });
  });

  test('with an error that has no stack', async () => {
    const error = { name: 'TypeError', message: 'no', code: 'E' };
    expect(fieldsOf(await read({ err: error }))).toEqual({ error });
  });

  test("with the process's and a request's fields", async () => {
    const request = { requestId: 'r1', method: 'GET', path: '/a', status: 200, durationMs: 1.005 };
    const fields = { host: 'a', pid: 1, version: '1.2.3', ...request };
    expect(await read(fields)).toMatchObject(fields);
  });
});
