import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Cologne } from 'cologne';
import { toWinston } from 'cologne/bridges';
import { expect, onTestFinished, test, vi } from 'vitest';
import winston from 'winston';
import { runScript, scratch, setup } from '../../support/index.js';

const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'];
const { combine, json, splat, timestamp } = winston.format;

function open(winstonOptions, derive = (logger) => logger) {
  const lines = [];
  const log = (info, done) => {
    lines.push(JSON.parse(info[Symbol.for('message')]));
    done();
  };
  const logger = winston.createLogger({
    level: 'debug',
    format: combine(timestamp(), splat(), json()),
    transports: [new winston.Transport({ log })],
    ...winstonOptions,
  });
  const context = setup();
  context.provider.addLogger(toWinston(derive(logger)));
  return { ...context, logger, lines };
}

test.for([
  ['npm', 'error error error error warn info info debug'],
  ['syslog', 'emerg alert crit error warning notice info debug'],
])('the %s levels', async ([name, levels]) => {
  const { provider, log, lines } = open({ levels: winston.config[name].levels });
  for (const method of METHODS) log[method]('a');
  await provider.flush();
  expect(lines.map((line) => line.level).join(' ')).toBe(levels);
});

test("name, fields, literal text and the record's time", async () => {
  const { provider, lines } = open();
  provider.log(new Cologne({ from: 'db' }).buildLog('%s %%', 4, { _timestamp: 1453355436505120000n, ms: 3 }));
  await provider.flush();
  expect(lines).toEqual([
    { level: 'warn', message: '%s %%', name: 'db', timestamp: '2016-01-21T05:50:36.505Z', ms: 3 },
  ]);
});

test('a field never takes a key of winston, of defaultMeta or of a child', async () => {
  const { provider, log, logger, lines } = open({ defaultMeta: { name: 'app' } }, (root) =>
    root.child({ shard: 1 }).child({ job: 2 }),
  );
  const mine = { level: 1, timestamp: 2, splat: [3], exception: true, name: 4, shard: 5, job: 6, message: 7 };
  log('a %s', 'b', mine);
  logger.info('direct');
  await provider.flush();
  expect(lines).toHaveLength(2);
  expect(lines[0]).toEqual({
    ...{ level: 'info', message: 'a b', timestamp: expect.any(String), name: 'app', logger: 'test' },
    ...{ shard: 1, job: 2 },
    ...Object.fromEntries(Object.entries(mine).map(([key, value]) => [`${key}_`, value])),
  });
});

test('an error keeps its fields, and gives the stack', async () => {
  const { provider, log, lines } = open();
  const error = Object.assign(new TypeError('no', { cause: new Error('inner') }), { code: 'E_X' });
  log.error('failed', error);
  await provider.flush();
  expect(lines[0]).toMatchObject({
    message: 'failed',
    stack: error.stack,
    error: { name: 'TypeError', message: 'no', code: 'E_X', cause: { message: 'inner' } },
  });
});

test('a format cannot change the shared record', () => {
  const spoil = winston.format((info) => delete info.user.id && info);
  const { log, records } = open({ format: combine(spoil(), json()) });
  log('a', { user: { id: 1 } });
  expect(records[0].user).toEqual({ id: 1 });
});

test('flush waits for the File transport', async () => {
  const filename = join(scratch(), 'out.log');
  const { provider, log, logger } = open({ transports: [new winston.transports.File({ filename })] });
  for (const total of [1, 2001]) {
    for (let count = 0; count < (total > 1 ? 2000 : 1); count++) log('line');
    await provider.flush();
    expect(readFileSync(filename, 'utf8').split('\n')).toHaveLength(total + 1);
  }
  logger.close();
});

test('flush gives up on a transport that is stuck, and reports it', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
  const { provider, log, errors } = open({ transports: [new winston.Transport({ log() {} })] });
  log('a');
  const flushed = provider.flush();
  vi.advanceTimersByTime(11_000);
  await flushed;
  expect(errors.map((error) => error.message)).toEqual([expect.stringContaining('unwritten records')]);
});

test('a logger that has ended is reported', () => {
  const { log, logger, errors } = open();
  logger.end();
  log('late');
  expect(errors.map((error) => error.message)).toEqual(['the winston logger has ended']);
});

test('the module stands for its default logger', async () => {
  const { stdout } = await runScript(
    `const winston = require('winston');
    cologne.addLogger(require('cologne/bridges').toWinston(winston));
    winston.add(new winston.transports.Console());
    cologne('lib')('hello');`,
    { cwd: scratch({}, ['winston']) },
  );
  expect(JSON.parse(stdout)).toMatchObject({ name: 'lib', message: 'hello' });
});

test('anything else is refused', () => {
  for (const wrong of [undefined, {}, console]) expect(() => toWinston(wrong)).toThrow('a winston logger');
});
