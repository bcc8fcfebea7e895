import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Formatters, Loggers } from 'cologne';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runScript, scratch, setup } from '../support/index.js';

/** The files of a log, oldest first. */
const namesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => /^app\..*log(\.gz)?$/.test(name))
    .sort();
const textOf = (folder, name) => {
  const bytes = readFileSync(join(folder, name));
  return (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
};
const textsIn = (folder) => namesIn(folder).map((name) => textOf(folder, name));
function* recordsIn(folder) {
  for (const name of namesIn(folder))
    for (const line of textOf(folder, name).split('\n')) if (line) yield JSON.parse(line);
}
function open(rotate, folder = scratch(), options = {}) {
  const logger = new Loggers.File({
    file: join(folder, 'app.log'),
    rotate,
    formatter: new Formatters.Token(),
    ...options,
  });
  onTestFinished(() => logger.close());
  return { ...setup({ loggers: [logger] }), folder };
}

test('no file passes the size, unless one record does', async () => {
  const { provider, log, folder } = open({ size: '1kB' });
  const lines = [...Array.from({ length: 300 }, (_, n) => `€€€€€€€€ ${n}`), 'x'.repeat(2000), 'last'];
  for (const line of lines) log(line);
  await provider.close();
  expect(textsIn(folder).join('')).toBe(`${lines.join('\n')}\n`);
  expect(namesIn(folder)[0]).toMatch(/^app\.\d{4}-\d\d-\d\d\.000001\.log$/);
  expect(
    textsIn(folder)
      .map((text) => Buffer.byteLength(text))
      .filter((size) => size > 1000),
  ).toEqual([2001]);
});

test('retention keeps the newest archives, compressed and with the mode, and touches no other file', async () => {
  const bystanders = { 'app.notes.log.txt': '', 'other.2020-01-01.000001.log': '' };
  const { provider, log, folder, errors } = open({ size: 2, keep: 2, gzip: true }, scratch(bystanders), {
    mode: 0o600,
  });
  for (const line of '12345') log(line);
  await provider.close();
  expect(textsIn(folder)).toEqual(['3\n', '4\n', '5\n']);
  expect(
    namesIn(folder).map((name) => [name.endsWith('.gz'), statSync(join(folder, name)).mode & 0o777]),
  ).toEqual([
    [true, 0o600],
    [true, 0o600],
    [false, 0o600],
  ]);
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(Object.keys(bystanders)));
  expect([readdirSync(folder).length, errors]).toEqual([6, []]);
});

test('a day gets a file of its own, also across a restart', () => {
  const folder = scratch({ 'app.log': 'old\n' });
  utimesSync(join(folder, 'app.log'), new Date('2020-03-04T12:00Z'), new Date('2020-03-04T12:00Z'));
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2020-03-05T00:00Z') });
  onTestFinished(() => vi.useRealTimers());
  const { log } = open({ daily: true }, folder, { sync: true });
  for (const time of ['05T00:00', '05T23:59', '07T00:00']) {
    vi.setSystemTime(new Date(`2020-03-${time}Z`));
    log(time);
  }
  expect(namesIn(folder)).toEqual(['app.2020-03-04.000001.log', 'app.2020-03-05.000002.log', 'app.log']);
  expect(textsIn(folder)).toEqual(['old\n', '05T00:00\n05T23:59\n', '07T00:00\n']);
});

test('what a crash left is cleared up: a lock, half a gzip, an archive not yet compressed', async () => {
  const archive = 'app.2020-01-01.000007.log';
  const folder = scratch({
    'app.log': 'b\n',
    'app.log.lock': '',
    [archive]: 'a\n',
    [`${archive}.gz.part`]: 'half',
  });
  for (const name of ['app.log.lock', `${archive}.gz.part`]) utimesSync(join(folder, name), 1, 1);
  const { provider, log } = open({ size: 2, gzip: true }, folder);
  log('c');
  await provider.close();
  expect(textsIn(folder)).toEqual(['a\n', 'b\n', 'c\n']);
  expect(readdirSync(folder).filter((name) => !name.endsWith('.gz'))).toEqual(['app.log', 'node_modules']);
});

test('while another process holds the lock, the file grows', () => {
  const { log, folder } = open({ size: 2 }, scratch({ 'app.log.lock': '' }));
  for (const line of 'ab') log(line);
  expect(textsIn(folder)).toEqual(['a\nb\n']);
});

test('a rotation that fails is reported once and loses nothing', async () => {
  const { provider, log, folder, errors } = open({ size: 2 });
  mkdirSync(join(folder, 'app.log.lock'));
  utimesSync(join(folder, 'app.log.lock'), 1, 1);
  for (const line of 'abc') log(line);
  await provider.flush();
  expect([textsIn(folder), errors.length]).toEqual([['a\nb\nc\n'], 1]);
});

test('a process that stalls between its check and its write loses nothing', async () => {
  const cwd = scratch();
  const { code } = await runScript(
    `const fs = require('fs'), { writeSync } = fs;
    cologne.addLogger(new cologne.Loggers.File({ file: 'app.log', rotate: { size: '1MB' } }));
    // Meanwhile, another process rotates, compresses and deletes the file.
    fs.writeSync = (...args) => { fs.writeSync = writeSync; fs.rmSync('app.log'); return writeSync(...args); };
    cologne('a')('stalled');`,
    { cwd },
  );
  expect([code, [...recordsIn(cwd)].map((record) => record.message)]).toEqual([0, ['stalled']]);
});

test('four processes rotate and compress one file, and each finds all its records in order', async () => {
  const cwd = scratch();
  const source = `cologne.addLogger(new cologne.Loggers.File({ file: 'app.log', rotate: { size: '200kB', gzip: true } }));
    (async () => {
      for (let n = 0; n < 3e4; n++) {
        cologne('a')('x', { pid: process.pid, n });
        if (n % 20 === 0) await new Promise(setTimeout);
      }
      await cologne.close();
    })();`;
  const results = await Promise.all([1, 2, 3, 4].map(() => runScript(source, { cwd })));
  expect(results).toMatchObject(results.map(() => ({ code: 0, stderr: '' })));
  const next = new Map();
  for (const { pid, n } of recordsIn(cwd)) if (n === (next.get(pid) ?? 0)) next.set(pid, n + 1);
  expect([...next.values()]).toEqual([3e4, 3e4, 3e4, 3e4]);
  expect(namesIn(cwd).length).toBeGreaterThan(50);
});

test.for([
  ['one synchronous loop', ''],
  ['many turns', 'if (n % 500 === 0) await new Promise(setImmediate);'],
])('a million records in %s come back complete and in order, with flat memory', async ([, pause]) => {
  const cwd = scratch();
  const { stdout, stderr } = await runScript(
    `cologne.addLogger(new cologne.Loggers.File({ file: 'app.log', rotate: { size: '10MB', gzip: true } }));
    const log = cologne('a'), marks = [];
    (async () => {
      for (let n = 0; n < 1e6; n++) {
        log('record', { n });
        ${pause}
        if (n === 2e5 || n === 1e6 - 1) gc(), marks.push(process.memoryUsage());
      }
      await cologne.close();
      console.log(JSON.stringify(marks));
    })();`,
    { cwd, flags: ['--expose-gc'] },
  );
  const [early, late] = JSON.parse(stdout);
  expect(late.heapUsed - early.heapUsed).toBeLessThan(3_000_000);
  expect(late.rss - early.rss).toBeLessThan(60_000_000);
  let count = 0;
  for (const { n } of recordsIn(cwd))
    if (n !== count++) throw new Error(`record ${n} stands at ${count - 1}`);
  expect([count, stderr]).toEqual([1e6, '']);
  expect(namesIn(cwd).filter((name) => !name.endsWith('.gz'))).toEqual(['app.log']);
});

test('behind a symbolic link, the file rotates and the link stays', () => {
  const [folder, volume] = [scratch(), scratch()];
  symlinkSync(join(volume, 'app.log'), join(folder, 'app.log'));
  const { log } = open({ size: 2 }, folder);
  for (const line of 'ab') log(line);
  expect([textsIn(volume), textsIn(folder)]).toEqual([['a\n', 'b\n'], ['b\n']]);
});
