import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Cologne } from 'cologne';
import { toPino } from 'cologne/bridges';
import fc from 'fast-check';
import pino from 'pino';
import { expect, test } from 'vitest';
import { runScript, scratch, setup } from '../../support/index.js';

const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'];

function open(pinoOptions, options, derive = (logger) => logger) {
  const lines = [];
  const write = (text) => {
    // Parsing drops a duplicate key, so the text would not come back the same length.
    expect(JSON.stringify(JSON.parse(text)).length).toBe(text.length - 1);
    lines.push(JSON.parse(text));
  };
  const logger = derive(pino({ level: 'trace', ...pinoOptions }, { write }));
  const context = setup();
  context.provider.addLogger(toPino(logger, options));
  return { ...context, logger, lines };
}

test('levels, name, message and fields', () => {
  const { log, lines } = open();
  for (const method of METHODS) log[method]('%what', { what: '%s 100%% %o' });
  expect(lines.map((line) => line.level)).toEqual([60, 60, 60, 50, 40, 30, 30, 20]);
  expect(lines[0]).toMatchObject({ name: 'test', msg: '%s 100%% %o', what: '%s 100%% %o', pid: process.pid });
  expect(Object.keys(lines[0])).toEqual(['level', 'time', 'pid', 'hostname', 'name', 'what', 'msg']);
});

test("custom levels are used, and pino's own level is followed", () => {
  const { log, logger, lines } = open({ customLevels: { notice: 35 } }, { levels: { debug: 'trace' } });
  log.notice('a');
  log.debug('b');
  logger.level = 'warn';
  log.notice('c');
  expect(lines.map((line) => line.level)).toEqual([35, 10]);
});

test('a field never takes a key that pino writes', () => {
  const { log, logger, lines } = open(
    {
      name: 'app',
      messageKey: 'text',
      formatters: { level: (severity) => ({ severity }) },
      timestamp: () => `,"at":${Date.now()}`,
      mixin: () => ({ trace: 'mixin' }),
    },
    {},
    (parent) => parent.child({ shard: 1 }),
  );
  logger.setBindings({ late: true });
  const keys = ['name', 'logger', 'text', 'severity', 'at', 'trace', 'shard', 'late', 'pid'];
  log('hello', Object.fromEntries(keys.map((key) => [key, 'mine'])));
  expect(lines[0]).toMatchObject({ name: 'app', logger: 'test', text: 'hello', trace: 'mixin', shard: 1 });
  expect(lines[0]).toMatchObject(Object.fromEntries(keys.map((key) => [`${key}_`, 'mine'])));
});

test('every field arrives, whatever the keys', () => {
  const special =
    'level level_ time msg name name_ err error pid method headers socket __proto__ constructor toString';
  fc.assert(
    fc.property(fc.subarray(special.split(' ')), (keys) => {
      const { log, lines } = open();
      log('hello', Object.fromEntries(keys.map((key) => [key, `mine ${key}`])));
      expect(lines[0]).toMatchObject({ level: 30, msg: 'hello', name: 'test' });
      expect(Object.values(lines[0])).toEqual(expect.arrayContaining(keys.map((key) => `mine ${key}`)));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('an error looks as if pino had logged it', () => {
  const { log, logger, lines } = open({ errorKey: 'fault' });
  const cause = new RangeError('inner');
  const error = Object.assign(new AggregateError([new TypeError('one')], 'outer', { cause }), {
    code: 'E_X',
  });
  log.error('failed', error);
  logger.error({ fault: error }, 'failed');
  log.error('failed', Object.assign(new Error('a', { cause: 'text' }), { type: 'entity.too.large' }));
  expect(lines[0].fault).toEqual(lines[1].fault);
  expect(lines[0].fault.type).toBe('AggregateError');
  expect(lines[0]).not.toHaveProperty('error');
  expect(lines[2].fault).toMatchObject({ type: 'Error', type_: 'entity.too.large', cause: 'text' });
});

test.for([
  ['epochTime', 1453355436505],
  ['unixTime', 1453355436],
  ['isoTime', '2016-01-21T05:50:36.505Z'],
  ['isoTimeNano', '2016-01-21T05:50:36.505120001Z'],
  ['nullTime', undefined],
])("the time is the record's, as %s writes it", ([format, time]) => {
  const { provider, logger, lines } = open({ timestamp: pino.stdTimeFunctions[format] });
  provider.log(new Cologne().buildLog('old', 6, { _timestamp: 1453355436505120001n }));
  logger.info('new');
  expect(lines[0].time).toBe(time);
  if (time) expect(lines[1].time > time).toBe(true);
});

test("pino's redaction and serialisers apply, and leave the shared record alone", () => {
  const user = (value) => Object.assign(value, { seen: true });
  const { log, lines, records } = open(
    { redact: ['user.pin'], serializers: { user } },
    { nameKey: 'module' },
  );
  log('a', { user: { pin: 1 } });
  expect(lines[0]).toMatchObject({ module: 'test', user: { pin: '[Redacted]', seen: true } });
  expect(records[0].user).toEqual({ pin: 1 });
});

test.for([
  "pino.destination({ dest: 'out', sync: false })",
  "pino.destination({ dest: 'out', sync: false, minLength: 4096 })",
  "pino.multistream([pino.destination({ dest: 'out', sync: false })])",
  "pino.transport({ target: 'pino/file', options: { destination: 'out', sync: true } })",
])('flush waits for %s', async (stream) => {
  const cwd = scratch({}, ['pino']);
  const { stdout, stderr } = await runScript(
    `const pino = require('pino');
    cologne.addLogger(require('cologne/bridges').toPino(pino({}, ${stream})));
    for (let n = 0; n < 500; n++) cologne('a')('line');
    cologne.flush().then(() => console.log(require('fs').readFileSync('out', 'utf8').length));`,
    { cwd },
  );
  const text = readFileSync(join(cwd, 'out'), 'utf8');
  expect([stderr, text.split('\n').length, stdout]).toEqual(['', 501, `${text.length}\n`]);
});

test('wrong arguments are refused by name', () => {
  expect(() => toPino(pino)).toThrow('a pino logger');
  expect(() => toPino(pino(), { levels: { warn: 'warn' } })).toThrow('a key of option "levels"');
  expect(() => toPino(pino(), { levels: { info: 'loud' } })).toThrow('"levels.info"');
  const odd = pino({ customLevels: { say: 1 }, useOnlyCustomLevels: true, level: 'say' });
  expect(() => toPino(odd)).toThrow(/"levels.emerg".*\(say\)/);
});
