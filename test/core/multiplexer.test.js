import { setTimeout as sleep } from 'node:timers/promises';
import { Cologne, Formatters, Loggers } from 'cologne';
import { expect, test, vi } from 'vitest';
import { runScript, setup } from '../support/index.js';

const messages = (records) => records.map((record) => record.message);
const fail = () => {
  throw new Error('broken');
};

test('all loggers get the same record; adding one twice adds nothing; a removed one gets no more', () => {
  const { provider, log, records } = setup();
  const memory = new Loggers.Memory();
  provider.addLogger(memory);
  provider.addLogger(memory);
  log('one');
  provider.removeLogger(memory);
  log('two');
  expect(memory.records).toHaveLength(1);
  expect(memory.records[0]).toBe(records[0]);
});

test.for([
  ['throws', fail],
  ['rejects', async () => fail()],
])('OUT-4: when a logger %s, the others get every record and onError is told', async ([, log]) => {
  const broken = { log };
  const memory = new Loggers.Memory();
  const onError = vi.fn();
  const given = setup({ loggers: [broken, memory], onError });
  given.log('one');
  given.log('two');
  await given.provider.flush();
  expect(messages(memory.records)).toEqual(['one', 'two']);
  expect(onError.mock.calls).toEqual([1, 2].map(() => [new Error('broken'), broken]));
});

test('OUT-4: loggers that log from inside log() end, and the order is the same for all', () => {
  const [first, last] = [new Loggers.Memory(), new Loggers.Memory()];
  const echo = (name) => ({ log: (record) => log(`${name}(${record.message})`) });
  const { log, errors } = setup({ loggers: [first, echo('a'), echo('b'), last] });
  log('x');
  expect(messages(first.records)).toEqual(['x', 'a(x)', 'b(x)', 'b(a(x))', 'a(b(x))']);
  expect(last.records).toEqual(first.records);
  expect(errors[0].message).toMatch(/logged from inside log\(\)/);
});

test('multiplexers that feed each other end', () => {
  const memory = new Loggers.Memory();
  const a = new Cologne({ loggers: [memory], onError() {} });
  a.addLogger(new Cologne({ loggers: [a] }));
  a.log('x');
  expect(memory.records.length).toBeLessThanOrEqual(2);
  expect(memory.records[0].message).toBe('x');
});

test.for([
  ['in a call', (logger) => Object.assign(logger, { log: vi.fn(fail) })],
  ['later', (logger) => Object.assign(logger, { log: vi.fn(async () => fail()) })],
  [
    'in the background',
    (logger) =>
      Object.assign(logger, {
        attach: (report) =>
          logger.log.mockImplementation(() => void setTimeout(report, 0, new Error('broken'))),
      }),
  ],
])('what onError logs skips the logger that failed %s', async ([, shape]) => {
  const broken = shape({ log: vi.fn() });
  const memory = new Loggers.Memory();
  const { log } = setup({ loggers: [broken, memory], onError: (error) => log.error(error) });
  log('x');
  await vi.waitFor(() => expect(messages(memory.records)).toEqual(['x', 'broken']));
  expect(broken.log).toHaveBeenCalledTimes(1);
});

test.for([
  ['no onError', 'undefined'],
  ['an onError that throws', '() => { throw 1; }'],
  ['an onError that rejects', 'async () => { throw 1; }'],
])('with %s, a failure is told once on stderr and the process lives', async ([, onError]) => {
  const result = await runScript(`
    cologne.configure({ loggers: [{ log() { throw new Error('bro\\nken'); } }], onError: ${onError} });
    cologne.stdout();
    for (const n of '12') cologne('a')(n);`);
  expect(result).toMatchObject({ code: 0, stdout: '[a] 1\n[a] 2\n' });
  expect(result.stderr).toMatch(/^cologne: a logger failed: bro\\nken .*\n$/);
});

test('OUT-3: flush waits for async loggers and survives a failing one, and logging goes on', async () => {
  const events = [];
  const slow = {
    log: (record) => sleep(20).then(() => events.push(record.message)),
    flush: () => sleep(5).then(() => events.push('flushed')),
  };
  const { provider, log, errors } = setup({
    loggers: [{ log() {}, flush: fail, close: () => events.push('closed') }, slow],
  });
  log('one');
  await provider.flush();
  expect([events, errors.length]).toEqual([['one', 'flushed'], 1]);
  log('two');
  await provider.close();
  expect(events.slice(2)).toEqual(['two', 'closed', 'flushed']);
});

test('three JSON loggers share one serialisation, and none outlives the delivery', () => {
  const lines = [];
  const stream = { write: (line) => lines.push(line) };
  const loggers = [
    new Loggers.Stream({ stream }),
    new Loggers.Stream({ stream, formatter: new Formatters.Json() }),
    new Cologne({ loggers: [new Loggers.Stream({ stream })] }),
  ];
  const co = new Cologne({ loggers });
  let reads = 0;
  const record = Object.defineProperty(co.buildLog('x'), 'reads', { get: () => ++reads, enumerable: true });
  co.log(record);
  co.log(record);
  expect([new Set(lines.slice(0, 3)).size, new Set(lines.slice(3)).size, new Set(lines).size]).toEqual([
    1, 1, 2,
  ]);
});

test('rejecting loggers do not feed each other through an onError that logs', async () => {
  const loggers = [1, 2].map(() => ({ log: vi.fn(async () => fail()) }));
  let left = 100;
  const { log } = setup({ loggers, onError: (error) => left-- > 0 && log.error(error) });
  log('x');
  await sleep(10);
  expect(loggers.map((logger) => logger.log.mock.calls.length)).toEqual([2, 2]);
});
