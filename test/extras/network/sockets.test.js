import { GelfLogger, SyslogLogger } from 'cologne/network';
import { expect, test } from 'vitest';
import {
  nullFrames,
  numbers,
  rawServer,
  stopped,
  tcpCollector,
  through,
  udpCollector,
  until,
} from './collectors.js';

const options = { maxRetryDelay: 50, deadline: 100_000 };

test('TCP: records wait for a collector that starts late, and for one that restarts', async () => {
  const collector = await stopped(tcpCollector());
  const { log, logger, errors } = through(new GelfLogger({ url: collector.url, ...options }));
  const received = () => nullFrames(collector.bytes()).map(({ _n }) => _n);
  for (const round of [0, 1]) {
    for (const n of numbers(1500)) log('line', { n: round * 1500 + n });
    await until(() => errors.length > round);
    await collector.start();
    await logger.flush();
    await until(() => received().length === (round + 1) * 1500);
    await collector.stop();
    // The news of the end has to reach the logger's socket.
    for (const _ of numbers(3)) await new Promise((resolve) => setTimeout(resolve));
  }
  expect(received()).toEqual(numbers(3000));
  expect(errors[1].message).toMatch(/^GELF to tcp:.*ECONNREFUSED.*queued and retried$/);
});

test('TCP: a batch is not written to a connection that the collector has ended meanwhile', async () => {
  const { url, sockets, bytes } = await tcpCollector();
  const { log, logger, errors } = through(new GelfLogger({ url, ...options }));
  log('one');
  await logger.flush();
  await until(() => bytes().length > 0);
  // No turn of the event loop lies between the end and the flush, as after a long synchronous task.
  for (const socket of sockets) socket.destroy();
  log('two');
  await logger.close();
  expect([logger.counters.sent, errors]).toEqual([2, []]);
  await until(() => nullFrames(bytes()).length === 2);
});

test('TCP: nothing is counted as sent to a proxy that accepts and hangs up', async () => {
  let connections = 0;
  const { port } = await rawServer((socket) => socket.end(() => connections++));
  const { log, logger, errors } = through(new SyslogLogger({ url: `tcp://127.0.0.1:${port}`, ...options }));
  log.error('one');
  await until(() => connections > 2 || logger.counters.sent > 0);
  expect(logger.counters).toEqual({ sent: 0, queued: 1, dropped: 0 });
  expect(errors[0].message).toContain('the collector closed the connection');
});

test('TCP: a collector that stops reading times out, and the batch goes on a new connection', async () => {
  const connections = [];
  const { port } = await rawServer((socket) => {
    const chunks = [];
    if (connections.push(chunks) > 1) socket.on('data', (chunk) => chunks.push(chunk));
  });
  const url = `tcp://127.0.0.1:${port}`;
  const { log, logger, errors } = through(
    new GelfLogger({ url, ...options, timeout: 2000, batchBytes: 30_000_000 }),
  );
  for (const n of numbers(200)) log('big', { n, text: 'x'.repeat(100_000) });
  await logger.flush();
  // On a busy machine a later connection can time out too. Only the last one has the whole batch.
  const chunks = connections.at(-1);
  await until(() => chunks.at(-1).at(-1) === 0 && chunks.reduce((sum, { length }) => sum + length, 0) > 2e7);
  expect(nullFrames(Buffer.concat(chunks)).map(({ _n }) => _n)).toEqual(numbers(200));
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('timed out after 2000 ms')]);
});

test('TCP: a reset after a batch was written is reported', async () => {
  const { url, sockets, bytes } = await tcpCollector();
  const { log, logger, errors } = through(new SyslogLogger({ url, ...options }));
  log('one');
  await logger.flush();
  await until(() => bytes().length > 0);
  for (const socket of sockets) socket.resetAndDestroy();
  await until(() => errors.length > 0);
  expect(errors[0].message).toMatch(/ECONNRESET; the last records sent may be lost$/);
});

test('an international host name is looked up in Punycode, and an invalid one is refused', async () => {
  const { port } = await tcpCollector();
  const names = [];
  const lookup = (name, _, callback) => {
    names.push(name);
    setImmediate(callback, new Error('no such name'));
  };
  const { log, errors } = through(new SyslogLogger({ url: `tls://bücher.test:${port}`, tls: { lookup } }));
  log.error('one');
  await until(() => errors.length > 0);
  expect(names[0]).toBe('xn--bcher-kva.test');
  expect(() => new SyslogLogger({ url: `tcp://a%20b:${port}` })).toThrow('option "url"');
});

test('TCP: close ends the connection', async () => {
  const { url, sockets } = await tcpCollector();
  const { log, logger } = through(new SyslogLogger({ url, ...options }));
  log('one');
  await logger.flush();
  expect(sockets.size).toBe(1);
  await logger.close();
  await until(() => sockets.size === 0);
});

test('UDP: records wait while the port is closed, at the start and later', async () => {
  const collector = await stopped(udpCollector());
  const { log, logger, errors } = through(new GelfLogger({ url: collector.url, ...options }));
  for (const [round, length] of [500, 1].entries()) {
    collector.datagrams.length = 0;
    for (const n of numbers(length)) log('line', { n });
    await until(() => errors.length > round);
    expect(logger.counters.queued).toBe(length);
    await collector.start();
    await logger.flush();
    await until(() => collector.datagrams.length >= length);
    expect(collector.datagrams.map((datagram) => JSON.parse(datagram)._n)).toEqual(numbers(length));
    await collector.stop();
  }
});

test('UDP: compression does not take a turn of the event loop for each record', async () => {
  const { url } = await udpCollector();
  const { log, logger } = through(new GelfLogger({ url, gzip: true, ...options }));
  for (const n of numbers(300)) log('line', { n });
  let turns = 0;
  const work = () => {
    turns++;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    if (logger.counters.queued > 0) setImmediate(work);
  };
  work();
  await logger.flush();
  expect(logger.counters.sent).toBe(300);
  expect(turns).toBeLessThan(200);
});
