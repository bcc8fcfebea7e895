import { hostname } from 'node:os';
import { ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { SeverityNumber } from '@opentelemetry/api-logs';
import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-http';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BatchLogRecordProcessor, LoggerProvider } from '@opentelemetry/sdk-logs';
import { Cologne } from 'cologne';
import { OtlpLogger } from 'cologne/network';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fieldsOf, runScript, setup } from '../../support/index.js';
import { httpCollector, inTurn, otlpRecords, through, until } from './collectors.js';

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('OTEL_')) vi.stubEnv(name, undefined);
});
afterEach(() => vi.unstubAllEnvs());

const traceId = '5b8efff798038103d269b633813fc60c';
const spanId = 'eee19b7ec3c1b174';
const byKey = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, value]));

/** Logs three records, or what `write` does. `options` may be a function of the collector's URL. */
async function send({ options = (url) => ({ url }), answer, write } = {}) {
  const collector = await httpCollector(answer);
  const sender = through(new OtlpLogger({ retryDelay: 1, deadline: 100_000, ...options(collector.url) }));
  if (write) write(sender);
  else for (const message of ['one', 'two', 'three']) sender.log(message);
  await sender.logger.flush();
  return { ...collector, ...sender, request: collector.requests[0] };
}

test("the body is the one that OpenTelemetry's exporter sends for the same records", async () => {
  const { provider, records } = setup();
  const shop = provider('shop');
  for (const level of ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'])
    shop[level](level);
  provider('shop:db')('naïve "text"\n😀', { s: '', i: -7, d: 0.5, b: false, nil: null, list: [1, 2] });
  shop('nested', { o: { a: { b: ['x', { c: true }] }, empty: {} }, none: [] });
  shop('traced', { traceId, spanId, traceFlags: '01', n: 1 });
  shop.error('failed', new TypeError('boom'));

  const resource = {
    'service.name': 'shop',
    'host.name': 'web-1',
    'telemetry.sdk.language': 'nodejs',
    'telemetry.sdk.name': 'cologne',
    'telemetry.sdk.version': '3',
    zones: ['a', 'b'],
  };
  const ours = await send({
    options: (url) => ({ url: `${url}/v1/logs`, resource }),
    write: ({ logger }) => logger.log(...records),
  });

  const theirs = await httpCollector();
  const exporter = new OTLPLogExporter({ url: `${theirs.url}/v1/logs` });
  const sdk = new LoggerProvider({
    resource: resourceFromAttributes(resource),
    processors: [new BatchLogRecordProcessor({ exporter })],
  });
  const severities = ['FATAL', 'ERROR3', 'ERROR2', 'ERROR', 'WARN', 'INFO2', 'INFO', 'DEBUG'];
  for (const record of records) {
    const { traceId, spanId, traceFlags, error, ...attributes } = fieldsOf(record);
    const time = [Number(record._timestamp / 10n ** 9n), Number(record._timestamp % 10n ** 9n)];
    sdk.getLogger(record._from).emit({
      timestamp: time,
      observedTimestamp: time,
      severityNumber: SeverityNumber[severities[record._level]],
      severityText: record._levelString,
      body: record.message,
      attributes,
      exception: error,
      context:
        traceId && trace.setSpanContext(ROOT_CONTEXT, { traceId, spanId, traceFlags: Number(traceFlags) }),
    });
  }
  await sdk.shutdown();

  expect(otlpRecords(theirs.requests[0].body).length).toBe(12);
  expect(JSON.parse(ours.request.body)).toEqual(JSON.parse(theirs.requests[0].body));
  expect(ours.request.headers['content-type']).toBe(theirs.requests[0].headers['content-type']);
});

test('what Protobuf cannot hold is changed, so that the batch is not refused', async () => {
  const late = {
    ...new Cologne().buildLog('\ud800', 6, { big: 1e300, '\udc00': 1 }),
    _timestamp: 10n ** 20n - 1n,
  };
  const { request } = await send({ write: ({ logger }) => logger.log(late) });
  const [record] = otlpRecords(request.body);
  expect(record).toMatchObject({ timeUnixNano: '18446744073709551615', body: { stringValue: '\ufffd' } });
  expect(byKey(record.attributes)).toEqual({ big: { doubleValue: 1e300 }, 'ufffd_\ufffd': { intValue: 1 } });
});

test('ids that are not valid stay attributes', async () => {
  const { request } = await send({
    write({ log }) {
      log('zero', { traceId: '0'.repeat(32), spanId });
      log('short', { traceId, spanId: 'abc' });
    },
  });
  const shown = otlpRecords(request.body).map((it) => [
    it.traceId,
    it.spanId,
    Object.keys(byKey(it.attributes)),
  ]);
  expect(shown).toEqual([
    [undefined, undefined, ['traceId', 'spanId']],
    [traceId, undefined, ['spanId']],
  ]);
});

test("an error and the caller get their conventional names, and no field of the user's is lost", async () => {
  const { request } = await send({
    write({ provider, log }) {
      log('taken', { error: new Error('boom'), 'exception.type': 'mine' });
      provider.configure({ caller: true });
      log(Object.assign(new Error('boom'), { code: 'E_CARD' }));
    },
  });
  const [taken, free] = otlpRecords(request.body).map(({ attributes }) => byKey(attributes));
  expect(taken['exception.type']).toEqual({ stringValue: 'mine' });
  expect(Object.keys(byKey(taken.error.kvlistValue.values))).toEqual(['name', 'message', 'stack']);
  expect(free).toMatchObject({
    error: { kvlistValue: { values: [{ key: 'code', value: { stringValue: 'E_CARD' } }] } },
    'exception.message': { stringValue: 'boom' },
    'code.file.path': { stringValue: expect.any(String) },
    'code.line.number': { intValue: expect.any(Number) },
  });
});

test.for([429, 502, 503, 504])('retries after %i', async (status) => {
  const { requests, logger } = await send({ answer: inTurn(status) });
  expect(requests[1].body).toBe(requests[0].body);
  expect(logger.counters).toEqual({ sent: 3, queued: 0, dropped: 0 });
});

test.for([400, 401, 408, 413, 500, 501])('does not retry after %i', async (status) => {
  const { url, requests, errors } = await send({ answer: inTurn([status, {}, { message: 'no way' }]) });
  expect(requests.length).toBe(1);
  expect(errors[0].message).toBe(`OTLP to ${url}: 3 records were dropped: HTTP ${status}: no way`);
});

test.for([
  ['seconds', () => '1'],
  ['a date', () => new Date(Date.now() + 2100).toUTCString()],
])('never retries before a Retry-After in %s, not even for a flush', async ([, retryAfter]) => {
  const { url, requests } = await httpCollector((_, response, index) =>
    response.writeHead(index === 0 ? 429 : 200, { 'retry-after': retryAfter() }).end(),
  );
  const { log, logger, errors } = through(new OtlpLogger({ url, retryDelay: 1, deadline: 100_000 }));
  log.error('one');
  await until(() => errors.length > 0);
  await logger.flush();
  expect(requests[1].time - requests[0].time).toBeGreaterThan(950);
});

test.for([
  [
    { rejectedLogRecords: '2', errorMessage: 'too old' },
    2,
    '2 records were dropped: rejected by the collector: too old',
  ],
  [{ rejectedLogRecords: 9 }, 3, '3 records were dropped: rejected by the collector'],
  [{ rejectedLogRecords: '0', errorMessage: 'slow down' }, 0, 'the collector warns: slow down'],
  [{ rejectedLogRecords: -1 }, 0],
  [{}, 0],
  [null, 0],
])('the partial success %j drops %i records and is not retried', async ([partialSuccess, dropped, text]) => {
  const { url, requests, logger, errors } = await send({ answer: inTurn([200, {}, { partialSuccess }]) });
  expect(requests.length).toBe(1);
  expect(logger.counters).toEqual({ sent: 3 - dropped, queued: 0, dropped });
  expect(errors.map(({ message }) => message)).toEqual(text ? [`OTLP to ${url}: ${text}`] : []);
});

test('credentials that a collector echoes stay out of the report', async () => {
  const { errors } = await send({
    options: (url) => ({
      url: `${url}/SECRET1?k=SECRET2`,
      auth: { token: 'SECRET3' },
      headers: { k: 'SECRET4' },
    }),
    answer: ({ url, headers }, response) =>
      response
        .writeHead(401)
        .end(JSON.stringify({ message: `bad ${url} ${headers.authorization} ${headers.k}` })),
  });
  expect(errors[0].message).toMatch(/HTTP 401: bad \/\*\*\*\?k=\*\*\* \*\*\* \*\*\* \*\*\*$/);
});

/** Options that leave all to the variables, in which `URL` stands for the collector's. */
const environment = (variables, options) => (url) => {
  for (const [name, value] of Object.entries(variables))
    vi.stubEnv(`OTEL_${name}`, value.replace('URL', url));
  return options;
};

test.for([
  [{ EXPORTER_OTLP_ENDPOINT: 'URL' }, '/v1/logs'],
  [{ EXPORTER_OTLP_ENDPOINT: 'URL/base', EXPORTER_OTLP_LOGS_ENDPOINT: '' }, '/base/v1/logs'],
  [{ EXPORTER_OTLP_ENDPOINT: 'URL/base/' }, '/base/v1/logs'],
  [{ EXPORTER_OTLP_ENDPOINT: 'URL/base', EXPORTER_OTLP_LOGS_ENDPOINT: 'URL' }, '/'],
])('%j sends to %s', async ([variables, path]) => {
  expect((await send({ options: environment(variables) })).request.url).toBe(path);
});

test('the variables give headers, compression and the resource, and options win over them', async () => {
  const variables = {
    EXPORTER_OTLP_ENDPOINT: 'URL',
    EXPORTER_OTLP_HEADERS: 'a=1, b = 2,C=3,authorization=Basic%20eA==,',
    EXPORTER_OTLP_LOGS_HEADERS: 'B=logs',
    EXPORTER_OTLP_COMPRESSION: 'none',
    EXPORTER_OTLP_LOGS_COMPRESSION: 'GZIP',
    SERVICE_NAME: 'shop',
    RESOURCE_ATTRIBUTES: 'service.name=other,zone=eu%2C1,tier=env',
  };
  const options = { headers: { c: 'option' }, resource: { tier: 'option', zone: undefined } };
  const { request } = await send({ options: environment(variables, options) });
  expect(request.headers).toMatchObject({
    a: '1',
    b: 'logs',
    c: 'option',
    authorization: 'Basic eA==',
    'content-encoding': 'gzip',
  });
  expect(byKey(JSON.parse(request.body).resourceLogs[0].resource.attributes)).toMatchObject({
    'service.name': { stringValue: 'shop' },
    'host.name': { stringValue: hostname() },
    zone: { stringValue: 'eu,1' },
    tier: { stringValue: 'option' },
  });
});

test('a variable sets the time-out', async () => {
  const { errors } = await send({
    options: environment({ EXPORTER_OTLP_ENDPOINT: 'URL', EXPORTER_OTLP_TIMEOUT: '400' }),
    answer: (_, response, index) => index > 0 && response.end(),
  });
  expect(errors[0].message).toContain('timed out after 400 ms');
});

test('a wrong endpoint or certificate throws', () => {
  vi.stubEnv('OTEL_EXPORTER_OTLP_ENDPOINT', 'collector:4318');
  expect(() => new OtlpLogger()).toThrow('OTEL_EXPORTER_OTLP_ENDPOINT must be an http: or https: URL');
  vi.stubEnv('OTEL_EXPORTER_OTLP_CLIENT_KEY', 'SECRET');
  expect(() => new OtlpLogger({ url: 'https://127.0.0.1:1' })).toThrow(
    /CLIENT_KEY must be .* file \(ENOENT\)$/,
  );
});

test('another wrong variable is told, without a credential, and ignored', async () => {
  const { url, requests } = await httpCollector();
  const env = { OTEL_EXPORTER_OTLP_HEADERS: 'Bearer SECRET', OTEL_EXPORTER_OTLP_TIMEOUT: '5s' };
  const { stderr } = await runScript(
    `cologne.addLogger(new (require('cologne/network').OtlpLogger)({ url: '${url}' })); cologne('app')('one');`,
    { env },
  );
  expect(stderr).toMatch(
    /^cologne: OTEL_EXPORTER_OTLP_HEADERS must .*\ncologne: OTEL_EXPORTER_OTLP_TIMEOUT must .*\n$/,
  );
  expect(stderr).not.toContain('SECRET');
  expect(requests.length).toBe(1);
});
