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

const pinoLog = [
  '{"level":30,"time":1453355436505,"name":"api","msg":"a","level":"gold"}',
  '{"level":50,"time":1453355437505,"msg":"b","err":{"type":"E","message":"m","stack":"E: m","code":"EIO"}}',
  '{"level":"warn","timestamp":"2016-01-21T05:50:38.505Z","label":"db","message":"c"}',
].join('\n');

test.for([
  ['level>=50', 'b'],
  ['level=30', 'a'],
  ['level=warn', 'c'],
  ['msg~[ab]', 'ab'],
  ['message~[ac]', 'ac'],
  ['err.code=EIO', 'b'],
  ['error.code=EIO', 'b'],
  ['err.type!=E', 'ac'],
  ['name=api', 'a'],
  ['label=db', 'c'],
])("--where %s takes the log's own words or the record's", async ([condition, shown]) => {
  const { stdout, stderr } = await cli(['pretty', '--format={{message}}', '--where', condition], {
    input: pinoLog,
  });
  expect([stdout.replaceAll('\n', ''), stderr]).toEqual([shown, '']);
});

test("--hide takes the log's own words", async () => {
  const shown = (paths) => cli(['pretty', '--where=msg=b', '--hide', paths], { input: pinoLog });
  expect(await shown('err')).toMatchObject({ stdout: '05:50:37.505 ERROR   pino           b\n', stderr: '' });
  expect((await shown('err.code')).stdout).toBe('05:50:37.505 ERROR   pino           b\n    │ error: E: m\n');
  expect(await shown('level,time,err')).toMatchObject({
    stdout: '             ERROR   pino           b\n',
    stderr: '"level" cannot be hidden: a record needs it.\n',
  });
});

test('a field that no record had is named at the end, whichever records the other filters chose', async () => {
  const args = ['pretty', '-l', 'emerg', '--where=usr.id=7', '--where=ok', '--hide=url,pid'];
  expect(await cli(args, { input })).toMatchObject({
    code: 0,
    stdout: '',
    stderr: 'No record has the field "usr.id".\nNo record has the field "pid".\n',
  });
});

test.for([
  [['--until', '2016-11-06'], 'abc'],
  [['--since', '2016-11-06', '--until', '2016-11-06'], 'bc'],
  [['--until', '2016-11-06 05:50:36.505'], 'ab'],
  [['--since', '05:50:36.505', '--until', '05:50:36.505'], 'b'],
  [['--since', '5:00'], 'abc'],
  [['--since', '23:45', '--until', '01:00'], 'cd'],
])('%j shows %s, in local time and on a day of 25 hours', async ([args, shown]) => {
  const times = {
    a: '2016-11-05T12:00:00-04:00',
    b: '2016-11-06T05:50:36.505-05:00',
    c: '2016-11-06T23:59:59.999-05:00',
    d: '2016-11-07T00:00:00-05:00',
  };
  const lines = Object.entries(times).map(([message, time]) =>
    line({ message, _timestamp: `${Date.parse(time)}000120` }),
  );
  const options = { input: lines.join(''), env: { TZ: 'America/New_York' } };
  const { stdout } = await cli(['pretty', '--format={{message}}', ...args], options);
  expect(stdout.replaceAll('\n', '')).toBe(shown);
});
