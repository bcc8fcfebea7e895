import { pinoDestination, toPino } from 'cologne/bridges';
import fc from 'fast-check';
import pino from 'pino';
import { describe, expect, test } from 'vitest';
import { fieldsOf, matchesSchema, setup } from '../../support/index.js';

function open(pinoOptions, options) {
  const context = setup(options);
  const destination = pinoDestination(context.log);
  return { ...context, destination, logger: pino({ level: 'trace', base: {}, ...pinoOptions }, destination) };
}

const levelsOf = (records) => records.map((record) => [record._levelString, fieldsOf(record)]);

describe('levels', () => {
  test.for([
    ['numbers', undefined],
    ['labels', { level: (level) => ({ level }) }],
    ['keys of its own', { level: (label, rank) => ({ severity: label.toUpperCase(), rank }) }],
  ])('are right where pino writes %s', ([, formatters]) => {
    const { logger, records } = open({ formatters, customLevels: { audit: 35, alert: 70, loud: 55 } });
    for (const name of 'fatal error warn info debug trace audit alert loud'.split(' ')) logger[name]('a');
    expect(levelsOf(records)).toEqual([
      ...['crit', 'error', 'warning', 'info', 'debug'].map((level) => [level, {}]),
      ['debug', { level: 'trace' }],
      ['notice', { level: 'audit' }],
      ['alert', {}],
      ['error', { level: 'loud' }],
    ]);
  });

  test("syslog's run the other way", () => {
    const customLevels = { emerg: 0, warning: 4, info: 6 };
    const { logger, records } = open({
      customLevels,
      useOnlyCustomLevels: true,
      levelComparison: 'DESC',
      level: 'info',
    });
    for (const name of Object.keys(customLevels)) logger[name]('a');
    expect(records.map((record) => record._level)).toEqual([0, 4, 6]);
  });

  test("the provider's rules and withLevel apply, as far as pino's level allows", async () => {
    const { provider, logger, records } = open({ level: 'debug' }, { level: 'info,test:db=debug' });
    logger.debug('off');
    logger.child({ name: 'db' }).debug('by name');
    await provider.withLevel('debug', () =>
      provider.withContext({ request: 1 }, async () => {
        await null;
        logger.debug('by flow');
        logger.trace('off in pino');
      }),
    );
    provider.withLevel('error', () => logger.warn('off'));
    expect(records).toMatchObject([{ message: 'by name' }, { message: 'by flow', request: 1 }]);
  });
});

test("a logger's name goes below the log's, and a call's own level, time and name are fields", () => {
  const { logger, records } = open({ name: 'api' });
  logger.child({ name: 'db', shard: 1 }).info('a');
  logger.warn({ name: 'Ada', level: 'replica', time: 12, message: 'text' }, 'b');
  expect(records.map((record) => [record._from, record._level, record.message, fieldsOf(record)])).toEqual([
    ['test:db', 6, 'a', { shard: 1 }],
    ['test:api', 4, 'b', { name: 'Ada', level: 'replica', time: 12, message_: 'text' }],
  ]);
});

test.for([...Object.values(pino.stdTimeFunctions), () => `,"@timestamp":"${new Date().toISOString()}"`])(
  "the time of %o is the record's, in order with other records",
  (timestamp) => {
    const { log, logger, records } = open({ timestamp });
    for (let n = 0; n < 50; n++) (n % 2 ? log : logger).info('a');
    expect(records.flatMap((record) => Object.keys(fieldsOf(record)))).toEqual([]);
    expect(records).toEqual(records.toSorted((a, b) => Number(a._timestamp - b._timestamp)));
  },
);

test('a time that is not the present stays', () => {
  const { logger, records } = open({ timestamp: () => ',"at":1453355436505' });
  logger.info('a');
  expect(fieldsOf(records[0])).toEqual({ at: 1453355436505 });
});

describe('errors', () => {
  const failure = () => {
    const cause = Object.assign(new RangeError('inner', { cause: new Error('root') }), {
      code: 'E_IN',
      key: 'k-1',
    });
    return Object.assign(new AggregateError([new TypeError('one')], 'outer', { cause }), { status: 502 });
  };

  test.for([
    [{}, 'err'],
    [{ errorKey: 'fault', messageKey: 'text' }, 'fault'],
    [{ nestedKey: 'payload' }, 'err'],
    [{ serializers: { err: pino.stdSerializers.errWithCause } }, 'err'],
  ])('keep their causes under %j', ([options, key]) => {
    const { logger, records } = open(options);
    const error = failure();
    logger.error(error);
    logger.error({ [key]: error }, 'failed');
    expect(records.map((record) => record.message)).toEqual(['outer', 'failed']);
    for (const record of records) {
      expect(record.error).toMatchObject({
        ...{ name: 'AggregateError', message: 'outer', stack: error.stack, status: 502 },
        errors: [{ name: 'TypeError', message: 'one' }],
        cause: { name: 'RangeError', message: 'inner', code: 'E_IN', cause: { message: 'root' } },
      });
      expect(matchesSchema(record.toJSON())).toBe(true);
    }
  });

  test.for([
    [{}, 'k-1'],
    [{ redact: ['err.status'] }, '"status":502'],
    [{ redact: ['err.message', 'err.stack'] }, 'inner'],
    [{ serializers: { err: ({ message, stack }) => ({ message, stack }) } }, 'inner'],
  ])('show nothing that pino left out under %j', ([options, text]) => {
    const { logger, records } = open(options);
    logger.error({ err: failure() }, 'failed');
    expect(JSON.stringify(records[0].error)).not.toContain(text);
  });

  test('a field named error, an err that is no Error, and a circle of causes all arrive', () => {
    const { logger, records } = open();
    const circle = new Error('circle');
    circle.cause = circle;
    logger.error({ err: new Error('no'), error: 'text' }, 'a text');
    logger.error({ err: 'text' }, 'a');
    logger.error(circle);
    expect(records).toMatchObject([
      { message: 'a text', error: { message: 'no' }, error_: 'text' },
      { err: 'text' },
      { message: 'circle', error: { name: 'Error' } },
    ]);
  });
});

describe('redaction', () => {
  test.for([
    [[{ password: 'hunter2' }, 'a'], 'a'],
    [
      ['user %o and %j', { password: 'hunter2' }, [{ password: 'hunter2' }]],
      'user {"password":"[redacted]"} and [{"password":"[redacted]"}]',
    ],
    [['{"broken %o', { a: '}', password: 'hunter2' }], '{"broken {"a":"}","password":"[redacted]"}'],
    [[{ user: { password: 'hunter2' } }, 'tried %s, hunter2.', 'hunter2'], 'tried [redacted], [redacted].'],
    [[{ 'api-key': 'hunter2', pin: 4471 }, 'hunter2 4471'], '[redacted] [redacted]'],
    [['key %s', 'sk_hunter2'], 'key [redacted]'],
    [[new Error('GET https://ada:hunter2@a.test')], 'GET https://[redacted]@a.test'],
    [
      [{ err: new Error('https://ada:hunter2@a.test') }, 'no: https://ada:hunter2@a.test'],
      'no: https://[redacted]@a.test',
    ],
  ])('reaches into the message of %j', ([args, message]) => {
    const { logger, records } = open({}, { redact: ['password', 'api-key', 'pin', { text: /sk_\w+/ }] });
    logger.info(...args);
    expect(records[0].message).toBe(message);
    expect(JSON.stringify(records)).not.toContain('hunter2');
  });

  test("leaves pino's message as it is where no rule applies", () => {
    const words = [
      '%',
      '%s',
      '%j',
      '%id',
      '%error',
      ' ',
      '.',
      '-',
      'abc',
      '100',
      'é',
      '{"',
      '{"id":1} ',
      '{"j":1e3} ',
    ];
    const text = fc.array(fc.constantFrom(...words), { maxLength: 6 }).map((all) => all.join(''));
    const key = fc.constantFrom(
      ...'id id.abc id-abc j s code error message _level toJSON __proto__ size'.split(' '),
    );
    const fields = fc.dictionary(
      key,
      fc.oneof(text, fc.constant(100), fc.dictionary(key, text), fc.array(text)),
    );
    fc.assert(
      fc.property(fields, text, fc.option(text), (given, message, code) => {
        const { logger, records, errors } = open();
        const err = code === null ? undefined : Object.assign(new Error('abc'), { code });
        logger.info({ ...given, err }, message);
        expect([records[0].message, errors]).toEqual([message, []]);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});

test('a line that is not JSON, or is not from pino, loses nothing', () => {
  const { destination, logger, records } = open({ hooks: { streamWrite: (line) => `> ${line}` } });
  logger.warn('a');
  for (const line of [
    '100%s plain\r\n',
    '[1]\n',
    '{"cut',
    '{"level":50,"time":1,"msg":2}',
    '{"level":"odd"}',
  ])
    destination.write(line);
  expect(records.map((record) => [record._level, record.message, fieldsOf(record)])).toEqual([
    [4, expect.stringMatching(/^> \{"level":40,"time":\d+,"msg":"a"\}$/), {}],
    [6, '100%s plain', {}],
    [6, '[1]', {}],
    [6, '{"cut', {}],
    [3, '2', { time: 1 }],
    [6, '', { level: 'odd' }],
  ]);
});

test('a long list in a message is redacted whole, and a message of very many parts arrives', () => {
  const { logger, records } = open({}, { redact: ['pin'] });
  logger.info('%j', Array(1000).fill({ pin: 1 }));
  expect(records.pop().message).toBe(JSON.stringify(Array(1000).fill({ pin: '[redacted]' })));
  for (const piece of ['{"a":1}', '{"', 'ada ']) {
    logger.info({ user: 'ada' }, piece.repeat(10_000));
    expect(records.pop().message).toBe(piece.repeat(10_000));
  }
});

test('an object that throws when it is read again is logged', () => {
  const { logger, records } = open();
  let reads = 0;
  const read = () => (reads++ < 2 ? new Error('no') : JSON.parse(''));
  logger.error(Object.defineProperty({}, 'err', { get: read, enumerable: true }), 'a');
  logger.error(Object.defineProperty({}, 'name', { get: () => JSON.parse('') }), 'b');
  expect(records).toMatchObject([{ _level: 3, message: 'a', error: { message: 'no' } }, { message: 'b' }]);
});

test("it works as pino's only argument, and in a multistream", () => {
  const { destination, records } = open();
  pino(destination).info('a');
  pino({ messageKey: 'text' }, pino.multistream([{ stream: destination }])).warn('b');
  expect(records).toMatchObject([
    { message: 'a', pid: process.pid },
    { message: 'b', _level: 4 },
  ]);
});

test('a pino logger that is bridged both ways does not loop', () => {
  const { provider, log, logger, records, errors } = open();
  provider.addLogger(toPino(logger));
  log('a');
  expect(records).toHaveLength(2);
  expect(errors).toMatchObject([{ message: expect.stringContaining('from inside log()') }]);
});

test('anything but a log is refused', () => {
  expect(() => pinoDestination(pino())).toThrow('the argument of pinoDestination');
});
