import { expect, test } from 'vitest';
import { runScript, scratch } from '../../support/index.js';
import {
  httpCollector,
  inTurn,
  nullFrames,
  numbers,
  octetFrames,
  otlpRecords,
  rawServer,
  stopped,
  tcpCollector,
  udpCollector,
  until,
} from './collectors.js';

const NEVER = 2 ** 31 - 1;
const TWO = `log('one'); log('two'); process.exit(3);`;

/** Runs a program with these loggers, each `[class, source of options]`. Losses are printed on stdout. */
async function end(loggers, body = TWO, options = {}) {
  const made = loggers.map(([name, given]) => `new network.${name}({ exitDeadline: ${NEVER}, ${given} })`);
  const result = await runScript(
    `const network = require('cologne/network');
    const loggers = [${made}];
    const log = cologne('app');
    cologne.configure({ loggers, onError: (error) => { if (error.dropped) console.log(error.message); } });
    ${body}`,
    options,
  );
  return { ...result, losses: result.stdout.split('\n').slice(0, -1) };
}

const http = ({ url }, more = '') => ['HttpLogger', `url: '${url}', ${more}`];
const messagesOf = ({ lines }) => lines().map(({ message }) => message);

test.for([
  ['process.exit(3)', 3],
  ['throw new Error("crash")', 1],
  ['Promise.reject(new Error("crash"))', 1],
])(
  'at %s, each protocol delivers every record once and in order, and the code stays',
  async ([ending, code]) => {
    const [json, otlp, gelf, syslog, udp] = await Promise.all([
      httpCollector(),
      httpCollector(),
      tcpCollector(),
      tcpCollector(),
      udpCollector(),
    ]);
    const result = await end(
      [
        http(json, 'gzip: true, batchRecords: 20'),
        ['OtlpLogger', `url: '${otlp.url}'`],
        ['GelfLogger', `url: '${gelf.url}', batchRecords: 20`],
        ['SyslogLogger', `url: '${syslog.url}'`],
        ['GelfLogger', `url: '${udp.url}'`],
      ],
      `for (let n = 0; n < 50; n++) log(String(n)); process.on('exit', () => log('50')); ${ending}`,
    );
    await until(() => udp.datagrams.length >= 51);
    const expected = numbers(51).map(String);
    expect(result).toMatchObject({ code, losses: [] });
    expect(messagesOf(json)).toEqual(expected);
    expect(
      otlp.requests.flatMap(({ body }) => otlpRecords(body)).map(({ body }) => body.stringValue),
    ).toEqual(expected);
    expect(nullFrames(gelf.bytes()).map((message) => message.short_message)).toEqual(expected);
    expect(octetFrames(syslog.bytes()).map((frame) => frame.split(' ').at(-1))).toEqual(expected);
    expect(udp.datagrams.map((datagram) => JSON.parse(datagram).short_message)).toEqual(expected);
  },
);

test('the record of a crash arrives once over a connection that was in use', async () => {
  const collector = await httpCollector();
  const body = `require('cologne/process').logUncaught(); log('one');
    cologne.flush().then(() => setTimeout(() => { throw new Error('jammed'); }));`;
  await end([http(collector)], body);
  expect(messagesOf(collector)).toEqual(['one', 'uncaught exception: Error: jammed']);
});

test('what a wrapper owes, and a first record from a listener of exit, arrive', async () => {
  const collector = await httpCollector();
  const throttled = `cologne.configure({ loggers: [require('cologne/routing').throttle(loggers[0], { interval: ${NEVER} })] });
    log('same'); log('same'); process.exit();`;
  await end([http(collector)], throttled);
  await end([http(collector)], `process.on('exit', () => log('late'));`);
  expect(messagesOf(collector)).toEqual(['same', 'same (repeated 1 time)', 'late']);
});

test('answers mean what they do at other times', async () => {
  const [busy, narrow, locked, throttled] = await Promise.all([
    httpCollector(inTurn(503, 503)),
    httpCollector(inTurn(413)),
    httpCollector(inTurn([401, {}, { message: 'no such key' }])),
    httpCollector(inTurn([429, { 'retry-after': '3600' }])),
  ]);
  const { losses } = await end([
    http(busy),
    http(narrow),
    http(locked),
    http(throttled, 'exitDeadline: 100000'),
  ]);
  expect([busy, narrow, locked, throttled].map(({ requests }) => requests.length)).toEqual([3, 3, 1, 1]);
  expect(losses).toEqual([
    `HTTP to ${locked.url}: 2 records were dropped: HTTP 401: no such key`,
    `HTTP to ${throttled.url}: 2 records were dropped: the process ended first (HTTP 429)`,
  ]);
});

test('a collector that is down is given up without waiting for the deadline', async () => {
  const [json, tcp, udp] = await Promise.all([httpCollector(), tcpCollector(), udpCollector()].map(stopped));
  const { code, losses } = await end([
    http(json),
    ['GelfLogger', `url: '${tcp.url}'`],
    ['SyslogLogger', `url: '${udp.url}'`],
  ]);
  expect([code, losses]).toEqual([
    3,
    Array(3).fill(expect.stringMatching(/2 records were dropped: .*ECONNREFUSED/)),
  ]);
});

test('collectors that stall share one deadline, and do not hold a healthy one back', async () => {
  const [stalled, healthy] = await Promise.all([httpCollector(() => {}), httpCollector()]);
  const { port } = await rawServer((socket) => socket.pause());
  const body = `let allowed = 0;
    const { wait } = Atomics;
    Atomics.wait = (bell, index, rings, milliseconds) => {
      // The clock runs out as soon as the healthy logger is done.
      if (loggers[2].counters.queued > 0) return wait(bell, index, rings, milliseconds);
      allowed += milliseconds;
      return 'timed-out';
    };
    process.on('exit', () => console.error(allowed));
    ${TWO}`;
  const limit = 'exitDeadline: 100000';
  const { code, losses, stderr } = await end(
    [
      http(stalled, limit),
      ['SyslogLogger', `url: 'tcp://127.0.0.1:${port}', ${limit}`],
      http(healthy, limit),
    ],
    body,
  );
  expect([code, messagesOf(healthy)]).toEqual([3, ['one', 'two']]);
  expect(losses).toEqual(
    Array(2).fill(expect.stringMatching(/2 records were dropped: the process ended first$/)),
  );
  expect(Number(stderr)).toBeGreaterThan(0);
  expect(Number(stderr)).toBeLessThanOrEqual(100_000);
});

test('a healthy logger delivers the report of what another lost at the exit', async () => {
  const [stalled, healthy] = await Promise.all([httpCollector(() => {}), httpCollector()]);
  await end(
    [http(stalled, 'exitDeadline: 3000'), http(healthy)],
    `cologne.configure({ onError: (error) => log.warn(error) }); ${TWO}`,
  );
  expect(healthy.lines().at(-1).error.dropped).toBe(2);
});

test('an onError that exits over one loss does not cut short what the other loggers send', async () => {
  const [locked, healthy] = await Promise.all([httpCollector(inTurn(401)), httpCollector()]);
  const { code } = await end(
    [http(locked), http(healthy, 'batchRecords: 1')],
    `cologne.configure({ onError: () => process.exit(9) });
    for (let n = 0; n < 50; n++) log(String(n));
    process.exit();`,
  );
  expect([code, messagesOf(healthy)]).toEqual([9, numbers(50).map(String)]);
});

test('what a headers function logs at the exit is left out, and no batch arrives twice', async () => {
  const collector = await httpCollector();
  await end([http(collector, `batchRecords: 1, headers() { log('token'); return {}; }`)]);
  expect(messagesOf(collector)).toEqual(['one', 'two']);
});

test('a logger that was replaced just before the exit delivers its records', async () => {
  const collector = await httpCollector();
  await end([http(collector)], `log('old'); cologne.configure({ loggers: [] }); process.exit();`);
  expect(messagesOf(collector)).toEqual(['old']);
});

test('an empty queue, or exitDeadline: 0, starts no worker', async () => {
  const collector = await httpCollector();
  const spy = `require('node:diagnostics_channel').subscribe('worker_threads', () => console.error('worker'));`;
  expect((await end([http(collector)], spy + TWO)).stderr).toBe('worker\n');
  expect(
    await end([http(collector)], `${spy} log('one'); cologne.flush().then(() => process.exit());`),
  ).toMatchObject({ stderr: '', losses: [] });
  expect(
    await end([http(collector, 'exitDeadline: 0')], `${spy} process.on('exit', () => log('three')); ${TWO}`),
  ).toMatchObject({
    stderr: '',
    losses: [
      `HTTP to ${collector.url}: 2 records were dropped: the process ended first`,
      `HTTP to ${collector.url}: 1 record was dropped: the process ended first`,
    ],
  });
});

test('where workers are forbidden, the records are counted', async () => {
  const collector = await httpCollector();
  const known = (flag) => process.allowedNodeEnvironmentFlags.has(flag);
  const flags = [known('--permission') ? '--permission' : '--experimental-permission', '--allow-fs-read=*'];
  expect(await end([http(collector)], TWO, { flags })).toMatchObject({
    code: 3,
    losses: [expect.stringMatching(/2 records were dropped: .*no worker could be started/)],
  });
});

test("the application's preloaded modules do not run in the worker", async () => {
  const collector = await httpCollector();
  const cwd = scratch({ 'preload.cjs': `require('fs').writeSync(2, 'preloaded;')` });
  const { stderr } = await end([http(collector)], TWO, {
    cwd,
    flags: ['--require', './preload.cjs'],
    env: { NODE_OPTIONS: '--require ./preload.cjs' },
  });
  expect([stderr, messagesOf(collector)]).toEqual(['preloaded;', ['one', 'two']]);
});

test('a headers function is called, and one that is async gives the headers of the attempt before', async () => {
  const [direct, used, unused] = await Promise.all([httpCollector(), httpCollector(), httpCollector()]);
  const counting = (prefix) =>
    `interval: ${NEVER}, headers: ((n) => ${prefix} () => ({ key: String(++n) }))(0)`;
  const { losses } = await end(
    [http(direct, counting('')), http(used, counting('async')), http(unused, counting('async'))],
    `log('first'); Promise.all([loggers[0].flush(), loggers[1].flush()]).then(() => { ${TWO} });`,
  );
  const keysOf = ({ requests }) => requests.map(({ headers }) => headers.key);
  expect([direct, used, unused].map(keysOf)).toEqual([['1', '2'], ['1', '1'], []]);
  expect(losses).toEqual([expect.stringMatching(/3 records were dropped: .*headers function/)]);
});

test('a worker thread that exits delivers too', async () => {
  const collector = await httpCollector();
  await end(
    [http(collector)],
    `const { Worker, isMainThread } = require('node:worker_threads');
    if (isMainThread) new Worker(__filename); else { ${TWO} }`,
  );
  expect(messagesOf(collector)).toEqual(['one', 'two']);
});

test.for([100, 5000])(
  'a TCP collector that does not read is reported at a signal, with a timeout of %i',
  async (timeout) => {
    const { port } = await rawServer((socket) => socket.pause());
    const { signal, losses } = await end(
      [['SyslogLogger', `url: 'tcp://127.0.0.1:${port}'`]],
      `require('cologne/process').flushOnSignals({ timeout: ${timeout} });
    for (let n = 0; n < 500; n++) log('line');
    setTimeout(() => {}, ${NEVER});
    cologne.flush({ deadline: ${NEVER} }).then(() => process.kill(process.pid, 'SIGTERM'));`,
    );
    expect([signal, losses]).toEqual([
      'SIGTERM',
      [expect.stringContaining('500 records were not confirmed')],
    ]);
  },
);
