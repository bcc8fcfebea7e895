import { createServer } from 'node:http';
import { Formatters } from 'cologne';
import {
  GelfLogger,
  HttpLogger,
  OtlpLogger,
  receiveRecords,
  SocketIoLogger,
  SyslogLogger,
} from 'cologne/network';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseLines, runScript } from '../../support/index.js';
import {
  droppedIn,
  httpCollector,
  inTurn,
  nullFrames,
  numbers,
  rawServer,
  tcpCollector,
  through,
  until,
} from './collectors.js';

const patient = { retryDelay: 1, maxRetryDelay: 5, deadline: 100_000 };

test.for([401, 404, 308, 507])(
  'a pause follows a refusal with %i, even in a flush, and doubles',
  async (status) => {
    const { url, requests } = await httpCollector(inTurn(status, status));
    const { log, logger } = through(
      new HttpLogger({ url, retryDelay: 20, batchRecords: 1, deadline: 100_000 }),
    );
    for (const n of numbers(5)) log('line', { n });
    await logger.flush();
    expect(logger.counters).toEqual({ sent: 3, queued: 0, dropped: 2 });
    expect(requests[1].time - requests[0].time).toBeGreaterThan(35);
    expect(requests[2].time - requests[1].time).toBeGreaterThan(75);
  },
);

test('batches grow again once the collector takes large ones', async () => {
  let limit = 500;
  const { url, requests } = await httpCollector(({ body }, response) =>
    response.writeHead(body.length > limit ? 413 : 200).end(),
  );
  const { log, logger } = through(new HttpLogger({ url, ...patient }));
  for (const n of numbers(20)) log('line', { n });
  await logger.flush();
  limit = Infinity;
  for (const n of numbers(5000)) log('line', { n });
  await logger.flush();
  expect(logger.counters.sent).toBe(5020);
  expect(requests.length).toBeLessThan(200);
});

test('OTLP makes its batches smaller after a 413, also those that wait', async () => {
  const { url } = await httpCollector(({ body }, response) =>
    response.writeHead(body.length > 15_000 ? 413 : 200).end('{}'),
  );
  const { log, logger } = through(new OtlpLogger({ url, ...patient, batchBytes: 20_000 }));
  for (const n of numbers(2000)) log('line', { n });
  await logger.flush();
  expect(logger.counters.dropped).toBeGreaterThan(0);
  expect(logger.counters.dropped).toBeLessThan(200);
});

test('a record that always gets a 500 costs only itself', async () => {
  const taken = [];
  const { url } = await httpCollector(({ body }, response) => {
    if (!body.includes('poison')) taken.push(...parseLines(body).map(({ n }) => n));
    response.writeHead(body.includes('poison') ? 500 : 200).end();
  });
  const { log, logger, errors } = through(new HttpLogger({ url, ...patient, batchRecords: 100 }));
  for (const n of numbers(1500)) log(n === 37 ? 'poison' : 'line', { n });
  await logger.flush();
  expect(taken.sort((a, b) => a - b)).toEqual(numbers(1500).filter((n) => n !== 37));
  await logger.close();
  expect(errors.filter(({ dropped }) => dropped)).toMatchObject([
    { dropped: 1, message: expect.stringContaining('HTTP 500 each time') },
  ]);
});

test('an outage of 500 costs nothing', async () => {
  const { url } = await httpCollector(inTurn(...Array(40).fill(500)));
  const { log, logger } = through(new HttpLogger({ url, ...patient, batchRecords: 1 }));
  for (const n of numbers(30)) log('line', { n });
  await logger.flush();
  expect(logger.counters).toEqual({ sent: 30, queued: 0, dropped: 0 });
});

const long = 'é'.repeat(100);
test.for([
  ['{"message":"too old"}', 'too old'],
  ['{"error":{"type":"x","reason":"no index"}}', 'no index'],
  ['{"errors":[{"status":"400","detail":"bad JSON"}]}', 'bad JSON'],
  ['{"code":7}', '{"code":7}'],
  ['line 1\n\x1b[31m', 'line 1 [31m'],
  ['<html><title>400 Bad Request</title><body>…', '400 Bad Request'],
  [Buffer.concat([Buffer.from([8, 3, 0x12, 0xc8, 1]), Buffer.from(long), Buffer.from([0x1a, 0])]), long],
  ['bad s3cr3t-token for https://u:p@host/', 'bad *** for https://[redacted]@host/'],
  ['x'.repeat(5000), 'x'.repeat(300)],
])('the reason of refusal %# reaches onError', async ([body, reason]) => {
  const { url } = await httpCollector((_, response) => response.writeHead(400).end(body));
  for (const Logger of [HttpLogger, OtlpLogger]) {
    const { log, logger, errors } = through(new Logger({ url, auth: { token: 's3cr3t-token' } }));
    log('one');
    await logger.flush();
    expect(errors[0].message.split('HTTP 400: ')[1]).toBe(reason);
  }
});

test('a formatter makes the text of each record, and cannot spoil an array', async () => {
  const { url, requests } = await httpCollector();
  const json = new Formatters.Json({ dialect: 'datadog' });
  const formatter = { format: (record) => (record.message === 'odd' ? 'text' : json.format(record)) };
  const { log, logger } = through(new HttpLogger({ url, format: 'array', formatter }));
  log('odd');
  log.warn('one');
  await logger.flush();
  expect(JSON.parse(requests[0].body)).toMatchObject([{ status: 'warning', message: 'one' }]);
  expect(logger.counters).toEqual({ sent: 1, queued: 0, dropped: 1 });
});

test.for([
  ['OTEL_SDK_DISABLED', 'TRUE', 0],
  ['OTEL_LOGS_EXPORTER', 'none', 0],
  ['OTEL_SDK_DISABLED', 'false', 1],
])('with %s=%s, OTLP makes %i requests', async ([name, value, expected]) => {
  const { url, requests } = await httpCollector();
  vi.stubEnv(name, value);
  const logger = new OtlpLogger({ url });
  vi.unstubAllEnvs();
  through(logger).log('one');
  await logger.flush();
  expect(requests.length).toBe(expected);
});

test('a gRPC endpoint is named as the cause', async () => {
  const settings = Buffer.from('000000040000000000', 'hex');
  const { port } = await rawServer((socket) => socket.resume().write(settings));
  const { stderr } = await runScript(
    `cologne.addLogger(new (require('cologne/network').OtlpLogger)({ deadline: 500 })); cologne('a')('one');`,
    { env: { OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc', OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${port}` } },
  );
  expect(stderr).toMatch(/PROTOCOL must be http\/json.*\n.*port for gRPC/);
});

test('TCP: a collector that never reads gets one connection of records, and those are counted', async () => {
  let connections = 0;
  const { port } = await rawServer(() => connections++);
  const { log, logger, errors } = through(
    new GelfLogger({ url: `tcp://127.0.0.1:${port}`, ...patient, timeout: 300 }),
  );
  for (const _ of numbers(2000)) log('x'.repeat(30_000));
  await until(() => droppedIn(errors) > 0);
  const [counted, seen] = [droppedIn(errors), connections];
  await until(() => connections > seen + 2);
  expect(logger.counters).toEqual({ sent: 0, queued: 2000 - counted, dropped: counted });
});

test('Socket.IO keeps to the limit that the server announces', async () => {
  const http = createServer();
  const server = new Server(http, { maxHttpBufferSize: 10_000 });
  const received = [];
  server.on('connection', (socket) =>
    receiveRecords(socket, { log: (...records) => received.push(...records) }),
  );
  await new Promise((resolve) => http.listen(0, '127.0.0.1', resolve));
  const socket = io(`http://127.0.0.1:${http.address().port}`, {
    transports: ['websocket'],
    reconnection: false,
  });
  onTestFinished(() => [socket.close(), server.close()].at(-1));
  const { log, logger } = through(new SocketIoLogger({ socket, ack: true, ...patient }));
  for (const n of numbers(500)) log('line', { n, text: n === 9 ? 'é'.repeat(20_000) : '' });
  await logger.flush();
  expect(received.map(({ n }) => n)).toEqual(numbers(500));
  expect(received[9].text).toMatch(/^é{2000,}…\[cut/);
});

test("GELF keeps to Graylog's size of a field and to its names, and loses no text", async () => {
  const { url, bytes } = await tcpCollector();
  const { log, logger } = through(new GelfLogger({ url }));
  const body = '😀'.repeat(10_000);
  log('one', { body, user: { id: 1 }, user_id: 2, short: { message: 3 } });
  await logger.close();
  const [message] = nullFrames(bytes());
  expect(message).toMatchObject({
    '_user.id': 1,
    _user_id_: 2,
    '_short.message_': 3,
    full_message: `one\nbody: ${body}`,
  });
  expect(message._body).toMatch(/^(😀){8000,}…\[cut \d+ characters]$/);
  expect(Buffer.byteLength(message._body)).toBeLessThanOrEqual(32_766);
});

test('syslog can end each message with a line feed', async () => {
  const { url, bytes } = await tcpCollector();
  const { log, logger } = through(new SyslogLogger({ url, framing: 'newline' }));
  log('one\ntwo');
  log('three');
  await logger.close();
  expect(`${bytes()}`).toMatch(/^<14>1 .* one\\ntwo\n<14>1 .* three\n$/);
});

const stream = `stream '{service_name="a; b"}'`;
const tooMany = `${stream} has too many structured metadata labels: '200', limit: '128'.`;
const tooLong = `Max entry size '256000' bytes exceeded for ${stream} while adding an entry with length '300000' bytes`;
const behind =
  "entry with timestamp 2016-01-21 ignored, reason: 'entry too far behind',\nuser 'a', total ignored:";
test.for([
  [tooMany, 1],
  [`3 errors like: ${tooLong}`, 3],
  [`2 errors like: ${tooMany}; 1 errors like: entry for ${stream} has timestamp too old: 2016`, 3],
  [`${behind} 2 out of 10 for stream: {}`, 2],
  [`${behind} 2 out of 7 for stream: {}`, 5],
  [`1 errors like: ${tooMany}; 1 errors like: ${stream} has label value too long: 'x'`, 10],
  [`${behind} 1 out of 50 for stream: {}`, 10],
  [`11 errors like: ${tooMany}`, 10],
])("Loki's 400 with %j drops %i of 10 records", async ([words, dropped]) => {
  // A `google.rpc.Status` in Protobuf, with a length of two bytes.
  const start = Buffer.from([0x12, 128 + (words.length % 128), words.length >> 7]);
  const { url, requests } = await httpCollector((_, response) =>
    response.writeHead(400).end(Buffer.concat([start, Buffer.from(words)])),
  );
  const { log, logger, errors } = through(new OtlpLogger({ url, ...patient }));
  for (const n of numbers(10)) log('line', { n });
  await logger.close();
  expect(logger.counters).toEqual({ sent: 10 - dropped, queued: 0, dropped });
  expect([requests.length, droppedIn(errors)]).toEqual([1, dropped]);
});

test.for([[[4]], [[0]], [[9]], [[2, 3, 7]]])(
  'the events %j that Splunk refuses cost only themselves',
  async ([bad]) => {
    const stored = [];
    const { url } = await httpCollector(({ body }, response) => {
      const events = parseLines(body).map(({ n }) => n);
      const index = events.findIndex((n) => bad.includes(n));
      stored.push(...(index < 0 ? events : events.slice(0, index)));
      const refusal = { text: 'Invalid data format', code: 6, 'invalid-event-number': index };
      response.writeHead(index < 0 ? 200 : 400).end(JSON.stringify(index < 0 ? { code: 0 } : refusal));
    });
    const { log, logger } = through(new HttpLogger({ url, ...patient }));
    for (const n of numbers(10)) log('line', { n });
    await logger.flush();
    expect(stored).toEqual(numbers(10).filter((n) => !bad.includes(n)));
    expect(logger.counters).toEqual({ sent: 10 - bad.length, queued: 0, dropped: bad.length });
  },
);

test.for([
  [7, 1],
  [6, 10],
  [6, -1],
  [6, '1'],
])("Splunk's code %i with the event %j costs the batch", async ([code, index]) => {
  const { url } = await httpCollector(inTurn([400, {}, { code, 'invalid-event-number': index }]));
  const { log, logger } = through(new HttpLogger({ url, ...patient }));
  for (const n of numbers(10)) log('line', { n });
  await logger.flush();
  expect(logger.counters).toEqual({ sent: 0, queued: 0, dropped: 10 });
});

test('at the exit too, the events that Splunk has not read are sent again', async () => {
  const { url, requests } = await httpCollector(inTurn([400, {}, { code: 6, 'invalid-event-number': 1 }]));
  const { stderr } = await runScript(`
    cologne.addLogger(new (require('cologne/network').HttpLogger)({ url: '${url}', deadline: 60_000 }));
    for (const n of [0, 1, 2, 3]) cologne('a')('line', { n });
    process.exit();`);
  expect(parseLines(requests[1].body).map(({ n }) => n)).toEqual([2, 3]);
  expect(stderr).toContain('1 record was dropped');
});
