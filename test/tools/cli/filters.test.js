import { Writable } from 'node:stream';
import { Formatters } from 'cologne';
import { expect, test } from 'vitest';
import winston from 'winston';
import { parseLines, setup } from '../../support/index.js';
import { cli, line } from './support.js';

const at = (second) => `${1453355430 + second}000000000`;
const input = [
  line({ message: 'a', _timestamp: at(1), _from: 'db', user: { id: 7 }, ms: 90, url: '/api/a' }),
  line({
    message: 'b',
    _timestamp: at(2),
    _from: 'db:pool',
    'user.id': '7',
    ms: 1000,
    big: '12345678901234567891',
  }),
  line({
    message: 'c',
    _timestamp: at(3),
    _level: 2,
    _levelString: 'crit',
    user: { id: 8 },
    ms: 'slow',
    ok: false,
  }),
].join('');

test.for([
  [['--where', 'user.id=7'], 'ab'],
  [['--where', 'user.id != 7'], 'c'],
  [['--where', 'ms>100'], 'b'],
  [['--where', 'ms<=90.0', '--where', 'url'], 'a'],
  [['--where', 'big>12345678901234567890'], 'b'],
  [['--where', 'ok==false'], 'c'],
  [['--where', 'url~^/api'], 'a'],
  [['--where', 'message!~[ab]'], 'c'],
  [['--name', '!db'], 'c'],
  [['--name', 'db,!*:pool'], 'a'],
  [['--until', '2016-01-21T05:50:32Z'], 'ab'],
  [['-l', 'fatal'], 'c'],
])('%j shows %s', async ([args, shown]) => {
  const { stdout } = await cli(['pretty', '--format={{message}}', ...args], { input });
  expect(stdout.replaceAll('\n', '')).toBe(shown);
});

test.for([
  ['--where', '=7'],
  ['--where', 'a~('],
  ['--hide', '_level'],
  ['--until', 'soon'],
  ['--json', '--format={{a}}'],
])('%s %s is refused', async (args) => {
  expect(await cli(['pretty', ...args], { input })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(args[0]),
  });
});

test('--json passes the matches on as they were, less what is hidden', async () => {
  expect((await cli(['pretty', '--json'], { input: `banner\n${input}` })).stdout).toBe(input);
  const { stdout } = await cli(['pretty', '--json', '--where=ms=90', '--hide=ms,user.id'], { input });
  expect(stdout).toBe(line({ message: 'a', _timestamp: at(1), _from: 'db', user: {}, url: '/api/a' }));
});

test('--merge orders files of any length by time, and keeps a stack behind its record', async () => {
  const file = (first) =>
    Array.from({ length: 2000 }, (_, n) => line({ _timestamp: at(first + n * 2), n: first + n * 2 }));
  const files = { even: file(0).toSpliced(1, 0, '  at main\n').join(''), odd: file(1).join(''), empty: '' };
  const { code, stdout } = await cli(
    ['pretty', '--merge', '--format={{n}}', 'odd', 'gone', 'empty', 'even'],
    { files },
  );
  expect([code, stdout]).toEqual([
    2,
    `${Array.from({ length: 4000 }, (_, n) => n)
      .toSpliced(1, 0, '  at main')
      .join('\n')}\n`,
  ]);
});

test.for(['gcp', 'aws', 'datadog', 'ecs'])('the %s dialect is read back', async (dialect) => {
  const { log, records } = setup();
  const ids = { traceId: 'ab'.repeat(16), spanId: '0d'.repeat(8) };
  log.error(
    'failed',
    { ...ids, status: 500, level: 'gold' },
    Object.assign(new TypeError('bad'), { code: 'E' }),
  );
  const { _timestamp, ...rest } = records[0];
  const { stdout } = await cli(['convert'], { input: new Formatters.Json({ dialect }).format(records[0]) });
  expect(parseLines(stdout)).toEqual([
    { ...rest, _timestamp: expect.stringMatching(`^${_timestamp / 1_000_000n}`) },
  ]);
});

test("winston's lines are converted where they have a time, and shown in any case", async () => {
  const { combine, timestamp, errors, json } = winston.format;
  let input = '';
  const stream = new Writable({
    write(chunk, _, done) {
      input += chunk;
      done();
    },
  });
  const loggerWith = (...formats) =>
    winston.createLogger({
      level: 'silly',
      format: combine(...formats, json()),
      transports: [new winston.transports.Stream({ stream })],
    });
  const logger = loggerWith(timestamp(), errors({ stack: true }));
  logger.verbose('booked', { time: '2027-02-14T19:00:00Z' });
  logger.error(new RangeError('bad'));
  loggerWith().warn('timeless');
  await expect.poll(() => input).toContain('timeless');
  const converted = await cli(['convert'], { input });
  const [first, second] = parseLines(converted.stdout);
  expect([first, second]).toMatchObject([
    { _level: 7, level: 'verbose', time: '2027-02-14T19:00:00Z' },
    { error: { name: 'RangeError', message: 'bad' } },
  ]);
  expect(Math.abs(first._timestamp / 1e6 - Date.now())).toBeLessThan(120_000);
  expect(converted.stderr).toContain('<stdin>:3: timestamp: found nothing');
  expect((await cli(['pretty', '-l', 'warn'], { input })).stdout).toMatch(
    /^\S{12} ERROR {3}winston +bad\n.*\n {13}WARNING winston +timeless\n$/s,
  );
});

test("pino's records are drawn, and other text passes without its colours", async () => {
  const others = '{"level":30}\n{"time":1,"a":2}\n{"message":"x"}\nTypeError: boom\n    at main\n';
  const input = `{"level":30,"time":1453355436505,"msg":"up"}\n${others}\x1b[32mready\x1b[0m\n`;
  expect((await cli(['pretty'], { input })).stdout).toBe(
    `05:50:36.505 INFO    pino           up\n${others}ready\n`,
  );
});
