import { inspect } from 'node:util';
import { Cologne } from 'cologne';
import { HttpLogger, OtlpLogger } from 'cologne/network';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseLines, runScript, setup } from '../../support/index.js';
import {
  droppedIn,
  httpCollector,
  inTurn,
  numbers,
  otlpRecords,
  stopped,
  through,
  until,
} from './collectors.js';

const NEVER = 2 ** 31 - 1;
const PATIENT = { deadline: 100_000 };

test('batches are bounded in records and in bytes, and keep the order', async () => {
  const { url, requests, lines } = await httpCollector();
  const { log, logger } = through(new HttpLogger({ url, batchRecords: 10, batchBytes: 3000, ...PATIENT }));
  for (const n of numbers(25)) log('small', { n });
  for (const n of numbers(5)) log('é'.repeat(500), { n: 25 + n });
  log('x'.repeat(5000), { n: 30 });
  expect(logger.counters).toEqual({ sent: 0, queued: 31, dropped: 0 });
  await logger.flush();
  expect(requests.map(({ body }) => parseLines(body).length)).toEqual([10, 10, 7, 2, 1, 1]);
  expect(lines().map(({ n }) => n)).toEqual(numbers(31));
  expect(logger.counters).toEqual({ sent: 31, queued: 0, dropped: 0 });
});

test.for([
  ['the interval has passed', { interval: 1 }, 'info'],
  ['it is full', { interval: NEVER, batchRecords: 2 }, 'info'],
  ['it holds an error', { interval: NEVER }, 'error'],
])('a batch goes without a flush once %s', async ([, options, level]) => {
  const { url, requests, lines } = await httpCollector();
  const { log } = through(new HttpLogger({ url, ...options }));
  log('one');
  log[level]('two');
  await until(() => requests.length > 0);
  expect(lines().map(({ message }) => message)).toEqual(['one', 'two']);
});

test('a full queue drops the newest records, reports them in sum, and takes records again', async () => {
  const collector = await stopped(httpCollector());
  const { log, logger, errors } = through(
    new HttpLogger({ url: collector.url, maxBuffer: 10_000, ...PATIENT }),
  );
  for (const n of numbers(1000)) log('waiting', { n });
  const { queued, dropped } = logger.counters;
  expect(queued + dropped).toBe(1000);
  await until(() => droppedIn(errors) > 0);
  expect(errors.filter((error) => error.dropped).map(({ message }) => message)).toEqual([
    `HTTP to ${collector.url}: ${dropped} records were dropped: the queue would hold more than maxBuffer`,
  ]);
  await collector.start();
  await logger.flush();
  expect(collector.requests[0].body.length - queued).toBeLessThanOrEqual(10_000);
  expect(collector.requests[0].body.length).toBeGreaterThan(9800);
  log('again', { n: queued });
  await logger.flush();
  expect(collector.lines().map(({ n }) => n)).toEqual(numbers(queued + 1));
});

test('a record larger than the queue costs no other', async () => {
  const { url, lines } = await httpCollector();
  const { log, logger, errors } = through(new HttpLogger({ url, maxBuffer: 1000, ...PATIENT }));
  for (const message of ['before', 'x'.repeat(2000), 'after']) log(message);
  await logger.flush();
  expect(lines().map(({ message }) => message)).toEqual(['before', 'after']);
  expect(droppedIn(errors)).toBe(1);
});

test('the pauses between attempts double up to a limit, each with its own jitter', async () => {
  const { url } = await httpCollector(inTurn(...Array(7).fill(503)));
  const options = JSON.stringify({ url, retryDelay: 4, maxRetryDelay: 32, ...PATIENT });
  const { stdout } = await runScript(`
    const [delays, errors] = [[], []];
    // The entry takes setTimeout when it loads.
    setTimeout = new Proxy(setTimeout, { apply: (real, _, args) => (delays.push(args[1]), real(...args)) });
    const logger = new (require('cologne/network').HttpLogger)(${options});
    cologne.configure({ loggers: [logger], onError: ({ message }) => errors.push({ message }) });
    cologne('a')('one');
    logger.flush().then(() => console.log(JSON.stringify({ delays, errors })));`);
  const { delays, errors } = JSON.parse(stdout);
  const pauses = delays.filter((delay) => delay > 0 && !Number.isInteger(delay));
  const shares = pauses.map((pause, index) => pause / [4, 8, 16, 32, 32, 32, 32][index]);
  expect(new Set(shares).size).toBe(7);
  expect(shares.every((share) => share >= 0.5 && share <= 1)).toBe(true);
  expect(errors.map(({ message }) => message)).toEqual([
    `HTTP to ${url}: HTTP 503; records are queued and retried`,
  ]);
});

test('an attempt that gets no answer times out and is made again', async () => {
  const { url, requests } = await httpCollector((_, response, index) => index > 0 && response.end());
  const { log, logger, errors } = through(new HttpLogger({ url, timeout: 500, ...PATIENT }));
  log('one');
  await logger.flush();
  expect(requests[1].body).toBe(requests[0].body);
  expect(errors[0].message).toContain('timed out after 500 ms');
  expect(logger.counters).toEqual({ sent: 1, queued: 0, dropped: 0 });
});

test('flush cuts a back-off short', async () => {
  const { url } = await httpCollector(inTurn(503));
  const { log, logger, errors } = through(new HttpLogger({ url, retryDelay: NEVER, ...PATIENT }));
  log.error('one');
  await until(() => errors.length > 0);
  await logger.flush();
  expect(logger.counters.sent).toBe(1);
});

test('flush waits out Retry-After, but not the longer back-off behind it', async () => {
  const { url, requests } = await httpCollector(inTurn([503, { 'retry-after': '1' }]));
  const { log, logger, errors } = through(new HttpLogger({ url, retryDelay: NEVER, deadline: 10_000 }));
  log.error('one');
  await until(() => errors.length > 0);
  await logger.flush();
  expect(logger.counters.sent).toBe(1);
  expect(requests[1].time - requests[0].time).toBeGreaterThan(990);
});

test('flush does not wait for records that come after it', async () => {
  const { url } = await httpCollector((_, response, index) => index === 0 && response.end());
  const { log, logger, errors } = through(new HttpLogger({ url, deadline: NEVER, timeout: NEVER }));
  log('one');
  const flushed = logger.flush();
  log('two');
  await flushed;
  expect([logger.counters, errors]).toEqual([{ sent: 1, queued: 1, dropped: 0 }, []]);
});

test('at the deadline, flush reports and keeps the records, and close drops them', async () => {
  const { url } = await httpCollector(() => {});
  const { provider, log, logger, errors } = through(new HttpLogger({ url, deadline: 20 }));
  log('one');
  log('two');
  await logger.flush({ deadline: 10 });
  expect(logger.counters).toEqual({ sent: 0, queued: 2, dropped: 0 });
  await provider.close();
  expect(logger.counters).toEqual({ sent: 0, queued: 0, dropped: 2 });
  expect(errors.map(({ message, dropped }) => [message, dropped])).toEqual([
    [`HTTP to ${url}: 2 records are still undelivered after a flush of 10 ms`, 0],
    [`HTTP to ${url}: 2 records were dropped: the logger closed after waiting 20 ms`, 2],
  ]);
});

test('close releases the connection, and a later record opens another', async () => {
  const { url, sockets, lines } = await httpCollector();
  const { log, logger } = through(new HttpLogger({ url, ...PATIENT }));
  for (const message of ['one', 'two']) {
    log(message);
    await logger.flush();
  }
  expect(sockets.size).toBe(1);
  await logger.close();
  await until(() => sockets.size === 0);
  log('three');
  await logger.flush();
  expect(lines().length).toBe(3);
});

test('what onError logs does not reach the logger that failed', async () => {
  const { url, lines } = await httpCollector(inTurn(400, 400));
  const logger = new HttpLogger({ url, ...PATIENT });
  const { provider, log, records } = setup({ onError: (error) => log.error(error) });
  provider.addLogger(logger);
  log('one');
  await provider.flush();
  await provider.close();
  expect(lines().map(({ message }) => message)).toEqual(['one']);
  expect(records.map(({ message }) => message)).toEqual([
    'one',
    `HTTP to ${url}: 1 record was dropped: HTTP 400`,
  ]);
});

test('a report that comes back by another multiplexer is counted, not sent', async () => {
  const { url, lines } = await httpCollector(inTurn(400, 400));
  const { log, logger } = through(new HttpLogger({ url, ...PATIENT }));
  const outer = new Cologne({ loggers: [logger] });
  logger.attach((error) => outer.error(error));
  log('one');
  await logger.flush();
  expect(lines().length).toBe(1);
  expect(logger.counters).toEqual({ sent: 0, queued: 0, dropped: 2 });
});

test('a record that cannot be encoded costs no other of its call', async () => {
  const { url, requests } = await httpCollector();
  const { logger, errors } = through(new OtlpLogger({ url, ...PATIENT }));
  logger.log(null, new Cologne().buildLog('one'));
  await logger.flush();
  expect(otlpRecords(requests[0].body).length).toBe(1);
  expect(errors[0].message).toContain('1 record was dropped: encoding failed');
});

test('fake timers hold nothing back', async () => {
  const { url, lines } = await httpCollector(inTurn(503));
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { log, logger } = through(new HttpLogger({ url, ...PATIENT }));
  log('one');
  await logger.flush();
  expect(lines().length).toBe(2);
});

test('neither a report nor the logger shows a credential', async () => {
  const { port } = await stopped(httpCollector());
  const url = `http://user:SECRET@127.0.0.1:${port}/SECRET?key=SECRET`;
  const { log, logger, errors } = through(new HttpLogger({ url, headers: { 'x-key': 'SECRET' } }));
  log.error('one');
  await until(() => errors.length > 0);
  await logger.close({ deadline: 0 });
  const shown = inspect([errors, logger], { depth: null, showHidden: true });
  expect(shown).toContain('ECONNREFUSED');
  expect(shown).not.toMatch(/SECRET|Basic/);
});

test('the counters add up, and agree with the collector and the reports, whatever happens', async () => {
  let statuses;
  let accepted;
  const { url } = await httpCollector(({ body }, response) => {
    const status = statuses.shift() ?? 200;
    if (status === 200) accepted.push(...parseLines(body).map(({ n }) => n));
    if (status === 'cut') response.destroy();
    else response.writeHead(status).end();
  });
  const steps = fc.array(fc.oneof(fc.nat(30), fc.constantFrom('flush', 'close', 'turn')), { maxLength: 12 });
  const answers = fc.array(fc.constantFrom(200, 400, 413, 503, 'cut'), { maxLength: 10 });
  const property = fc.asyncProperty(steps, answers, async (steps, answers) => {
    statuses = [...answers];
    accepted = [];
    const options = { url, maxBuffer: 5000, batchRecords: 7, interval: 0, maxRetryDelay: 1, ...PATIENT };
    const { log, logger, errors } = through(new HttpLogger(options));
    let logged = 0;
    for (const step of [...steps, 'close']) {
      if (step === 'turn') await new Promise((resolve) => setTimeout(resolve));
      else if (typeof step === 'string') await logger[step]();
      else for (const _ of numbers(step)) log('step', { n: logged++ });
      const { sent, queued, dropped } = logger.counters;
      expect(sent + queued + dropped).toBe(logged);
    }
    expect(logger.counters).toEqual({ sent: accepted.length, queued: 0, dropped: droppedIn(errors) });
    expect(accepted).toEqual([...new Set(accepted)].sort((a, b) => a - b));
  });
  await fc.assert(property, { seed: 6, numRuns: 40 });
});

test('of a batch that a collector stops reading, one record is dropped and the unread ones are sent again', async () => {
  const { url, lines } = await httpCollector(inTurn([400, {}, { code: 6, 'invalid-event-number': 1 }]));
  const { log, logger } = through(new HttpLogger({ url, ...PATIENT }));
  for (const n of numbers(4)) log('line', { n });
  await logger.flush();
  expect(lines().map(({ n }) => n)).toEqual([0, 1, 2, 3, 2, 3]);
  expect(logger.counters).toEqual({ sent: 3, queued: 0, dropped: 1 });
});
