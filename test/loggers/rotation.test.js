import { mkdirSync, readdirSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { Formatters, Loggers } from 'cologne';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runScript, scratch, setup } from '../support/index.js';
import { namesIn, recordsIn, textsIn } from './support.js';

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

test('behind a symbolic link, the file rotates and the link stays', () => {
  const [folder, volume] = [scratch(), scratch()];
  symlinkSync(join(volume, 'app.log'), join(folder, 'app.log'));
  const { log } = open({ size: 2 }, folder);
  for (const line of 'ab') log(line);
  expect([textsIn(volume), textsIn(folder)]).toEqual([['a\n', 'b\n'], ['b\n']]);
});
