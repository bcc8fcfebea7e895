// Where all loggers write JSON, no record is made. What holds for records has to hold for such lines too.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Formatters, Loggers } from 'cologne';
import { sequencer } from 'cologne/routing';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { fieldsOf, parseLines, runScript, scratch, setup } from '../support/index.js';

function toFile(options, Logger = Loggers.File) {
  const file = join(scratch(), 'app.log');
  const logger = new Logger({ file });
  const context = setup({ loggers: [logger], ...options });
  return {
    ...context,
    logger,
    read: () => logger.close().then(() => parseLines(readFileSync(file, 'utf8'))),
  };
}

test('no record is made, unless a logger that gets the level asks for one', () => {
  const { provider, log } = toFile();
  provider.addLogger(new Loggers.Memory(), { level: 'error' });
  // Each record gets its toJSON this way.
  const define = vi.spyOn(Object, 'defineProperty');
  const made = (method) => define.mockClear() && (method('x', { a: 1 }) ?? define.mock.calls.length);
  const counts = [made(log.info), made(log.error)];
  define.mockRestore();
  expect(counts).toEqual([0, 1]);
});

test('a getter that logs gets a whole line of its own, and is read once', async () => {
  const { log, read } = toFile();
  let reads = 0;
  log('outer %n', {
    a: [1],
    get n() {
      log('inner', {
        b: {
          get c() {
            return log('innermost') ?? 2;
          },
        },
      });
      return ++reads;
    },
    z: 'é',
  });
  expect((await read()).map((record) => [record.message, fieldsOf(record)])).toEqual([
    ['innermost', {}],
    ['inner', { b: { c: 2 } }],
    ['outer 1', { a: [1], n: 1, z: 'é' }],
  ]);
});

test('a logger that a getter adds gets the record', () => {
  const { provider, log } = toFile();
  const memory = new Loggers.Memory();
  log('x', {
    get a() {
      return provider.addLogger(memory) ?? [1];
    },
  });
  expect(memory.records).toMatchObject([{ _timestamp: expect.any(BigInt), message: 'x', a: [1] }]);
});

test('a subclass and a spy still get records in log()', async () => {
  class Loud extends Loggers.File {
    log(record) {
      super.log({ ...record, message: `${record.message}!` });
    }
  }
  const [loud, spied] = [toFile({}, Loud), toFile()];
  const spy = vi.spyOn(spied.logger, 'log');
  for (const { log } of [loud, spied]) log('x');
  expect([await loud.read(), spy.mock.calls]).toMatchObject([[{ message: 'x!' }], [[{ message: 'x' }]]]);
});

test('an object that fails halfway spoils only its own place', async () => {
  const { log, read } = toFile();
  const proxy = new Proxy(
    { a: 1, b: 2 },
    {
      getOwnPropertyDescriptor: (target, key) =>
        key === 'b' ? null.x : Reflect.getOwnPropertyDescriptor(target, key),
    },
  );
  log('x', { first: proxy, list: [proxy, 1], last: 1 });
  const unreadable = expect.stringMatching(/^\[unreadable/);
  expect(await read()).toMatchObject([{ first: unreadable, list: [unreadable, 1], last: 1 }]);
});

test('huge values are cut, and lines after them are whole', async () => {
  const { log, read } = toFile({ limits: { string: 3_000_000, size: 20_000_000 } });
  log('\0'.repeat(1_000_000), { text: '日\n'.repeat(2_000_000) });
  log('after');
  const [huge, after] = await read();
  expect([huge.message.length, huge.text.slice(-30), after.message]).toEqual([
    1_000_000,
    '日\n日\n日\n…[cut 1000000 characters]'.slice(-30),
    'after',
  ]);
});

test('the caller and a sequence are in the line', async () => {
  const { provider, read } = toFile({ caller: true });
  sequencer('job', { provider }).start();
  expect(await read()).toMatchObject([{ _sequence: { id: 'job:1' }, _caller: { line: expect.any(Number) } }]);
});

test('a runaway recursion that logs leaves only valid lines', async () => {
  const cwd = scratch();
  await runScript(
    `cologne.configure({ loggers: [new cologne.Loggers.File({ file: 'app.log' })], onError() {} });
    const log = cologne('a').child({ b: { c: 1 } });
    const dive = (n) => (log('at %n', { n, deep: { list: [{ text: 'é' }] } }), dive(n + 1));
    try { dive(0); } catch { log('survived'); }`,
    { cwd },
  );
  expect(parseLines(readFileSync(join(cwd, 'app.log'), 'utf8')).at(-1).message).toBe('survived');
});

test('keys that never repeat are written, and so are a child and a placeholder after each batch of them', async () => {
  const { log, read } = toFile();
  const child = log.child({ kept: 'é', replaced: 0 });
  const fieldsFor = (n) => ({
    replaced: n,
    [`id "${n}"`]: Object.fromEntries(Array.from({ length: 90 }, (_, at) => [`${n}:${at}`, [[], {}, at]])),
    ...(n % 50 === 0 && { ['k'.repeat(60_000)]: n }),
  });
  for (let n = 0; n < 200; n++) child('%replaced', fieldsFor(n));
  const lines = await read();
  expect(lines.map((line) => line.message)).toEqual(Array.from({ length: 200 }, (_, n) => `${n}`));
  expect(lines.map((line) => JSON.stringify(fieldsOf(line)))).toEqual(
    lines.map((_, n) => JSON.stringify({ kept: 'é', ...fieldsFor(n) })),
  );
});

test('a number is spelled as JSON.stringify spells it, in a field and in a message', () => {
  const { log, records } = setup();
  const edges = [...Array(17).keys()].flatMap((power) => [-1, 0, 1].map((step) => 10 ** power + step));
  const number = fc.oneof(
    fc.constantFrom(...edges, 2 ** 31 - 1, 2 ** 31, 2 ** 53),
    fc.maxSafeInteger(),
    fc.tuple(fc.integer(), fc.constantFrom(1, 10, 100, 1e3, 1e4)).map(([digits, scale]) => digits / scale),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const numbers = fc.sample(number, { seed: 4, numRuns: 5000 }).flatMap((each) => [each, -each]);
  log('x', { numbers });
  expect(new Formatters.Json().format(records[0])).toContain(JSON.stringify(numbers));
  for (const n of numbers) log('%n', { n });
  expect(records.slice(1).map(({ message }) => message)).toEqual(numbers.map((n) => JSON.stringify(n)));
});
