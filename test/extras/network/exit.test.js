import { expect, test } from 'vitest';
import { runScript } from '../../support/index.js';
import {
  httpCollector,
  inTurn,
  nullFrames,
  octetFrames,
  rawServer,
  stopped,
  tcpCollector,
  udpCollector,
  until,
} from './collectors.js';

const NEVER = 2 ** 31 - 1;

const script = (Logger, options, body = `for (let n = 0; n < 3; n++) log('line', { n });`) => `
  const logger = new (require('cologne/network').${Logger})(${JSON.stringify(options)});
  cologne.addLogger(logger);
  const log = cologne('app');
  ${body}`;

const PRINT_ERRORS = `cologne.configure({ onError: (error) => console.log(error.dropped, error.message) });`;

const KINDS = [
  ['HttpLogger', 'HTTP', httpCollector, ({ lines }) => lines().length],
  ['OtlpLogger', 'HTTP', httpCollector, ({ requests }) => requests[0].body.match(/"line"/g).length],
  ['GelfLogger', 'TCP', tcpCollector, ({ bytes }) => nullFrames(bytes()).length],
  ['GelfLogger', 'UDP', udpCollector, ({ datagrams }) => datagrams.length],
  ['SyslogLogger', 'TCP', tcpCollector, ({ bytes }) => octetFrames(bytes()).length],
  ['SyslogLogger', 'UDP', udpCollector, ({ datagrams }) => datagrams.length],
];

test.for(KINDS)('a script with a %s over %s delivers and exits', async ([Logger, , collect, count]) => {
  const collector = await collect();
  // If any of these timers held the process, it would never end.
  const options = { url: collector.url, interval: NEVER, timeout: NEVER, deadline: NEVER };
  expect(await runScript(script(Logger, options))).toMatchObject({ code: 0, stderr: '' });
  await until(() => count(collector) === 3);
});

test.for(KINDS)(
  'a script with a %s over %s exits without a collector, and says what was lost',
  async ([Logger, , collect]) => {
    const { url } = await stopped(collect());
    const { code, stderr } = await runScript(script(Logger, { url, deadline: 500, retryDelay: NEVER }));
    expect(code).toBe(0);
    expect(stderr).toMatch(/^cologne: .* 3 records were dropped: the process ended .*ECONNREFUSED.*\n$/);
  },
);

test('a collector that never answers does not hold the process', async () => {
  const { url } = await httpCollector(() => {});
  const body = `${PRINT_ERRORS} log.error('one'); setTimeout(() => {}, 100); process.exitCode = 3;`;
  const result = await runScript(script('HttpLogger', { url, deadline: 100, timeout: NEVER }, body));
  expect(result.code).toBe(3);
  expect(result.stdout).toBe(
    `1 HTTP to ${url}: 1 record was dropped: the process ended after waiting 100 ms\n`,
  );
});

test('a collector that refuses a body without reading it does not hold the process', async () => {
  const { port } = await rawServer((socket) =>
    socket.once('data', () => socket.pause().write('HTTP/1.1 401 No\r\ncontent-length: 0\r\n\r\n')),
  );
  const options = { url: `http://127.0.0.1:${port}`, batchBytes: 30_000_000 };
  const body = `for (let n = 0; n < 200; n++) log('x'.repeat(100000)); logger.flush({ deadline: 100000 });`;
  const { code, stderr } = await runScript(script('HttpLogger', options, body));
  expect([code, stderr]).toEqual([0, expect.stringContaining('200 records were dropped: HTTP 401')]);
});

test('a script waits for a collector that recovers within the deadline', async () => {
  const { url, requests } = await httpCollector(inTurn(503, 503));
  expect(await runScript(script('HttpLogger', { url, deadline: NEVER }))).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect(requests.length).toBe(3);
});

test('a script goes past the deadline while the collector takes records', async () => {
  const { url, lines } = await httpCollector((_, response) => setTimeout(() => response.end(), 100));
  const body = `for (let n = 0; n < 25; n++) log('line');`;
  const result = await runScript(script('HttpLogger', { url, deadline: 2000, batchRecords: 1 }, body));
  expect([result.stderr, lines().length]).toEqual(['', 25]);
});

test('a listener of beforeExit may log, once or every time', async () => {
  const { url, lines } = await httpCollector();
  const options = { url, deadline: NEVER, exitDeadline: NEVER };
  const once = await runScript(script('HttpLogger', options, `process.once('beforeExit', () => log('bye'))`));
  expect([once.stderr, lines().length]).toEqual(['', 1]);
  const always = await runScript(script('HttpLogger', options, `process.on('beforeExit', () => log('bye'))`));
  expect([always.code, lines().length]).toEqual([0, 5]);
  expect(always.stderr).toBe('');
});

test('a host that goes on after an empty event loop has each record sent by the next empty loop', async () => {
  const { url } = await httpCollector();
  const body = `let calls = 0;
    process.on('beforeExit', () => {
      if (logger.counters.queued > 0 || logger.counters.sent < calls || calls === 8) return;
      setTimeout(() => log('call', { n: ++calls }));
    });
    process.on('exit', () => console.log(logger.counters.sent));`;
  const options = { url, interval: NEVER, deadline: NEVER, exitDeadline: 0 };
  expect(await runScript(script('HttpLogger', options, body))).toMatchObject({ stdout: '8\n', stderr: '' });
});

test('such a host is served again after an outage', async () => {
  const { url, lines } = await httpCollector(({ body }, response) =>
    response.writeHead(body.includes('first') ? 503 : 200).end(),
  );
  const body = `${PRINT_ERRORS} log('first');
    process.on('beforeExit', function next() {
      if (logger.counters.dropped === 0) return;
      process.off('beforeExit', next);
      setTimeout(() => log('second'));
    });`;
  await runScript(script('HttpLogger', { url, interval: NEVER, deadline: 2000, exitDeadline: 0 }, body));
  expect(lines().at(-1).message).toBe('second');
});

test.for([
  ['refuse records', () => httpCollector((_, response) => response.writeHead(400).end())],
  ['are down', () => stopped(httpCollector())],
])(
  'two loggers that get the failures of each other let the process end when they %s',
  async ([, collect]) => {
    const options = { url: (await collect()).url, deadline: 200 };
    const body = `cologne.addLogger(new logger.constructor(${JSON.stringify(options)}));
    cologne.configure({ onError: (error) => { console.log('told'); log.error(error); } });
    log('one');`;
    const { code, stdout } = await runScript(script('HttpLogger', options, body));
    expect([code, stdout.slice(0, 10)]).toEqual([0, 'told\ntold\n']);
  },
);

test('a healthy logger delivers the report of what another lost at the end', async () => {
  const { url, lines } = await httpCollector();
  const body = `cologne.addLogger(new logger.constructor({ url: '${url}', maxBuffer: 1 }));
    cologne.configure({ onError: (error) => log.error(error) });
    (async () => { log('one'); await cologne.flush(); log('two'); await logger.flush(); })();`;
  await runScript(script('HttpLogger', { url, deadline: NEVER }, body));
  expect(lines().filter(({ error }) => error?.dropped === 1).length).toBe(2);
});

test('an onError that flushes lets the process end', async () => {
  const { url } = await stopped(httpCollector());
  const body = `cologne.configure({ onError: () => cologne.flush() }); log('one'); cologne.flush();`;
  expect((await runScript(script('HttpLogger', { url, deadline: 50 }, body))).code).toBe(0);
});

test('a worker thread delivers before it ends', async () => {
  const { url, lines } = await httpCollector();
  const source = `const cologne = require('cologne'); ${script('HttpLogger', { url, deadline: NEVER })}`;
  await runScript(`new (require('node:worker_threads').Worker)(${JSON.stringify(source)}, { eval: true })`);
  expect(lines().length).toBe(3);
});

test('with no onError, the report of an outage does not use up that of the loss', async () => {
  const { url } = await stopped(httpCollector());
  const { stderr } = await runScript(`
    cologne.addLogger(new (require('cologne/network').HttpLogger)({ url: '${url}', deadline: 50 }));
    cologne('a')('one');
    cologne.flush();`);
  expect(stderr).toMatch(/^cologne: .*\ncologne: .*1 record was dropped.*\n$/);
});

test('an onError that exits still leaves word of what was dropped', async () => {
  const { url } = await stopped(httpCollector());
  const { code, stderr } = await runScript(`
    const logger = new (require('cologne/network').HttpLogger)({ url: '${url}' });
    cologne.configure({ loggers: [logger], onError: (error) => error.dropped || process.exit(4) });
    cologne('a')('one');
    cologne.flush();`);
  expect([code, stderr]).toEqual([4, expect.stringContaining('1 record was dropped')]);
});

test('a logger outside a multiplexer tells of an outage and of a loss on stderr', async () => {
  const { url } = await stopped(httpCollector());
  const { stderr } = await runScript(`
    const logger = new (require('cologne/network').HttpLogger)({ url: '${url}', deadline: 50 });
    logger.log(new cologne.Cologne().buildLog('one'));
    logger.flush();`);
  expect(stderr).toMatch(/^cologne: .*\ncologne: .*1 record was dropped.*\n$/);
});

test.for(['HttpLogger', 'OtlpLogger'])(
  'the memory of a %s stays flat while its collector is down',
  async (Logger) => {
    const { url } = await stopped(httpCollector());
    const body = `
    let told = 0;
    cologne.configure({ onError: (error) => { told += error.dropped; } });
    (async () => {
      const heap = [];
      for (let round = 0; round < 6; round++) {
        for (let n = 0; n < 50000; n++) log('order %n', { n, round });
        await new Promise((resolve) => setTimeout(resolve, 20));
        gc();
        heap.push(process.memoryUsage().heapUsed);
      }
      const counters = logger.counters;
      await logger.close();
      console.log(JSON.stringify({ heap, counters, told }));
    })();`;
    const options = { url, maxBuffer: 1_000_000, deadline: 0, maxRetryDelay: 5 };
    const { stdout } = await runScript(script(Logger, options, body), { flags: ['--expose-gc'] });
    const { heap, counters, told } = JSON.parse(stdout);
    expect(heap[5] - heap[1]).toBeLessThan(1_500_000);
    expect(counters.queued).toBeGreaterThan(1000);
    expect([counters.sent, counters.queued + counters.dropped, told]).toEqual([0, 300_000, 300_000]);
  },
);

test('the entry does not load Ajv', async () => {
  const { stdout } = await runScript(`require('cologne/network'); console.log(Object.keys(require.cache))`);
  expect(stdout).toContain('network.cjs');
  expect(stdout).not.toContain('ajv');
});
