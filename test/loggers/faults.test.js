import { once } from 'node:events';
import { readdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Loggers } from 'cologne';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseLines, run, runScript, scratch, setup, start } from '../support/index.js';

const messagesIn = (file) => parseLines(readFileSync(file, 'utf8')).map(({ message }) => message);

function fileLogger(options) {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const file = join(scratch(), 'app.log');
  const made = setup({ loggers: [new Loggers.File({ file, ...options })] });
  onTestFinished(() => made.provider.close());
  return { file, ...made };
}

test('a file that was deleted is made again before the next batch', async () => {
  const { file, log, errors } = fileLogger();
  log.error('before');
  rmSync(file);
  log.error('after');
  expect([messagesIn(file), errors]).toEqual([['after'], []]);
});

test('written through, it counts the records that went into the deleted file', async () => {
  const { file, log, errors } = fileLogger({ sync: true });
  rmSync(file);
  log('lost');
  vi.advanceTimersByTime(20);
  log('after');
  await null;
  expect([messagesIn(file), errors]).toMatchObject([['after'], [{ dropped: 1 }]]);
});

test('a file that was moved and replaced is left within a second', () => {
  const { file, log } = fileLogger({ sync: true });
  renameSync(file, `${file}.1`);
  writeFileSync(file, '');
  log('old');
  vi.advanceTimersByTime(1000);
  log('new');
  expect([`${file}.1`, file].map(messagesIn)).toEqual([['old'], ['new']]);
});

test.for([
  ["'local'", ['app.2026-01-31.000001.log', 'app.log']],
  ['true', ['app.log']],
])('with daily: %s, midnight in Tokyo leaves %j', async ([daily, names]) => {
  const cwd = scratch({ 'logs/app.log': 'old\n' });
  utimesSync(join(cwd, 'logs/app.log'), 0, new Date('2026-01-31T14:59:00Z'));
  await runScript(
    `Date.now = () => Date.parse('2026-01-31T15:01:00Z');
    cologne.addLogger(new cologne.Loggers.File({ file: 'logs/app.log', rotate: { daily: ${daily} } }));
    cologne('a')('new');`,
    { cwd, env: { TZ: 'Asia/Tokyo' } },
  );
  expect(readdirSync(join(cwd, 'logs'))).toEqual(names);
});

test('processes that batch into one pipe tear no short line', async () => {
  const cwd = scratch({
    'a.cjs': `const cologne = require('cologne');
      cologne.addLogger(new cologne.Loggers.Stream({ sync: false }));
      for (let n = 0; n < 3000; n++) cologne('a')('x'.repeat(200));`,
  });
  const { stdout } = await run(
    'sh',
    ['-c', `(${'"$0" a.cjs & '.repeat(3)} wait) | (sleep 0.3; cat)`, process.execPath],
    { cwd },
  );
  expect(parseLines(stdout)).toHaveLength(9000);
});

test("with whenFull: 'drop', a reader that stops holds nothing up, and is told what it missed", async () => {
  const cwd = scratch({
    'a.cjs': `const cologne = require('cologne');
      cologne.configure({ loggers: [new cologne.Loggers.Stream({ whenFull: 'drop' })], onError() {} });
      for (let n = 0; n < 20000; n++) cologne('a')('x'.repeat(200), { n });
      console.error('alive');
      process.stdin.resume();`,
  });
  const { child, done } = start(process.execPath, ['a.cjs'], { cwd, input: null });
  child.stdout.pause();
  await once(child.stderr, 'data');
  child.stdout.resume();
  child.stdin.end();
  const records = parseLines((await done).stdout);
  expect(records.at(-1).lost).toBeGreaterThan(0);
  expect(records.reduce((sum, { lost = 1 }) => sum + lost, 0)).toBe(20_000);
});

test.for([
  ['a full disk', "File({ file: '/dev/full' })"],
  ['a stream that hangs', "Stream({ stream: new (require('stream').Writable)({ write() {} }) })"],
])('the records lost to %s are counted at the end', async ([, logger]) => {
  const { stderr } = await runScript(
    `cologne.addLogger(new cologne.Loggers.${logger}); for (let n = 0; n < 7; n++) cologne('a')('line');`,
  );
  expect(stderr).toContain('7 records were lost');
});
