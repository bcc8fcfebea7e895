import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import { asNest, asPino, captureTraces } from 'cologne/bridges';
import { fastifyRequestLog } from 'cologne/http';
import Fastify from 'fastify';
import pino from 'pino';
import pinoHttp from 'pino-http';
import { describe, expect, test } from 'vitest';
import { fieldsOf, setup } from '../../support/index.js';
import { serve as listen, until } from '../http/support.js';

describe('asPino', () => {
  const error = Object.assign(new Error('lost'), {
    config: { url: '/a', headers: { authorization: 'SECRET' } },
  });

  test.for([
    [['a %s 100%', 'b'], 'a b 100%', {}],
    [[{ id: 7 }, '/%id 100%%'], '/%id 100%%', { id: 7 }],
    [[{ id: 7, message: 'own' }, 'user %d', 7], 'user 7', { id: 7, message_: 'own' }],
    [[{ msg: 'in it', id: 7 }], 'in it', { id: 7 }],
    [[null, 'after null'], 'after null', {}],
    [[error], 'lost', { error: expect.objectContaining({ message: 'lost' }) }],
    [[error, 'failed'], 'failed', { error: expect.objectContaining({ message: 'lost' }) }],
    [[{ err: error }, 'failed'], 'failed', { error: expect.objectContaining({ config: { url: '/a' } }) }],
  ])("reads pino's calls: %#", ([args, message, fields]) => {
    const { log, records } = setup();
    const { warn } = asPino(log);
    warn(...args);
    expect([records[0]._level, records[0].message, fieldsOf(records[0])]).toEqual([4, message, fields]);
  });

  test('a serializer that throws shows nothing of its value, and a wrong option is refused', () => {
    const { log, records } = setup();
    const serializers = { card: (card) => JSON.parse(card) };
    asPino(log).child({ card: 'SECRET' }, { serializers, msgPrefix: '> ' }).fatal({ card: 'SECRET' }, 'x');
    expect(records).toMatchObject([{ _level: 2, message: '> x', card: '[serializer failed]' }]);
    expect(() => asPino(log).child({}, { level: 'loud' })).toThrow('a level of pino must be');
    expect(() => asPino(log).child({}, { redact: ['a'] })).toThrow('option "redact"');
  });

  async function serve(paths, withPlugin) {
    const { provider, log, records } = setup({ level: 'info' });
    const app = Fastify({ loggerInstance: asPino(log) });
    if (withPlugin) await app.register(fastifyRequestLog({ provider }));
    const handler = async (request) => {
      for (const name of ['trace', 'debug', 'info', 'warn'])
        request.log[name]({ user: { id: 7, password: 'SECRET' } }, name);
      return '';
    };
    for (const logLevel of ['debug', 'warn', 'silent'])
      app.get(`/${logLevel}`, { logLevel, logSerializers: { user: ({ id }) => ({ id }) } }, handler);
    app.get('/fail', () => Promise.reject(error));
    for (const path of paths) await app.inject(path);
    expect(JSON.stringify(records)).not.toContain('SECRET');
    return records;
  }

  test("a Fastify route's logLevel and logSerializers hold, with one line a request", async () => {
    const records = await serve(['/debug', '/warn', '/silent']);
    expect(records.map(({ message }) => message)).toEqual([
      'debug',
      'info',
      'warn',
      'request completed',
      'warn',
    ]);
    expect(records[3]).toMatchObject({
      reqId: 'req-1',
      req: { method: 'GET', url: '/debug' },
      res: { statusCode: 200 },
    });
  });

  test('beside cologne/http, that line is the one', async () => {
    expect((await serve(['/debug', '/silent', '/fail'], true)).map(({ message }) => message)).toEqual([
      'debug',
      'info',
      'warn',
      'GET /debug 200',
      'GET /fail 500',
    ]);
  });

  test("a child's bindings are as they were when it was made, under any later level", () => {
    const { log, records } = setup({ level: 'info' });
    const bindings = [{ id: 1 }, { user: { id: 1 } }];
    const children = bindings.map((each) => asPino(log).child(each));
    bindings[0].id = bindings[1].user.id = 2;
    for (const child of children) Object.assign(child, { level: 'debug' }).debug('x');
    expect(records.map(fieldsOf)).toEqual([{ id: 1 }, { user: { id: 1 } }]);
  });

  class User {
    id = 7;
    password = 'SECRET';
  }
  class Account extends User {
    pin = 'SECRET';
    toJSON = () => ({ id: this.id, password: this.password });
  }
  test.for([
    ['a class instance', [new User(), 'saved']],
    ['what toJSON gives', [new Account(), 'saved']],
    ['an object after the message', ['saved', { ...new User() }]],
  ])('serializers apply to %s', ([, args]) => {
    const { log, records } = setup();
    const options = { serializers: { password: () => '***' }, msgPrefix: '> ' };
    asPino(log)
      .child({}, options)
      .info(...args);
    expect([records[0].message, fieldsOf(records[0])]).toEqual(['> saved', { id: 7, password: '***' }]);
  });

  test('a response stays a summary, although there is a serializer for its req', () => {
    const { log, records } = setup();
    const response = new ServerResponse(new IncomingMessage());
    asPino(log).child({}, { serializers: pino.stdSerializers, msgPrefix: '> ' }).info(response, 'sent');
    expect([records[0].message, fieldsOf(records[0])]).toEqual([
      '> sent',
      { type: 'ServerResponse', statusCode: 200 },
    ]);
  });

  test("under pino's serializer an error keeps its causes, and a wrapper of it hides their fields too", () => {
    const { log, records } = setup();
    const err = pino.stdSerializers.wrapErrorSerializer((shown) => Object.assign(shown, { sql: '***' }));
    const cause = Object.assign(new RangeError('inner', { cause: 'a text' }), { sql: 'SECRET' });
    const outer = new Error('outer', { cause });
    const circle = new Error('circle');
    circle.cause = circle;
    const logger = asPino(log).child({}, { serializers: { err } });
    logger.error({ err: outer });
    logger.error(circle);
    expect(records[0].error).toMatchObject({
      message: 'outer',
      stack: outer.stack,
      cause: { name: 'RangeError', message: 'inner', sql: '***', cause: 'a text' },
    });
    expect(records[1].error.cause.message).toBe('circle');
  });

  test.for([
    { formatters: { log: () => ({}) } },
    { formatters: { bindings: () => ({}) } },
    { customLevels: { audit: 35 } },
  ])('pino-http with %o is refused when it is set up', (options) => {
    expect(() => pinoHttp({ logger: asPino(setup().log), ...options })).toThrow(
      new RegExp(`"${Object.keys(options)[0]}".*pinoDestination`),
    );
  });

  test('options that do nothing in a pino child either are taken, and those of asPino itself are refused', () => {
    const { log, records } = setup();
    const options = {
      formatters: { level: (level) => ({ level }) },
      customLevels: {},
    };
    const request = { method: 'GET', url: '/a', headers: {} };
    pinoHttp({ logger: [log].map(asPino)[0], ...options })(request, { on() {} });
    request.log.info('x');
    expect(records).toMatchObject([{ message: 'x' }]);
    expect(() => asPino(log, { level: 'warn' })).toThrow('the options of asPino');
  });

  test.for([undefined, 'info', 'silent'])('it follows withLevel, with %s for its own level', (level) => {
    const { provider, log, records } = setup({ level: 'info' });
    const logger = asPino(log).child({}, { level });
    provider.withLevel('debug', () => logger.debug('raised'));
    provider.withLevel('error', () => logger.warn('lowered'));
    provider.withLevel('other=debug', () => logger.debug('not covered'));
    logger.debug('outside');
    expect(records.map(({ message }) => message)).toEqual(['raised']);
    expect(provider.withLevel('debug', () => logger.isLevelEnabled('debug'))).toBe(true);
  });

  test("its own level, and Nest's, narrow the log of another provider too", () => {
    const messages = [];
    const log = Object.assign((...args) => messages.push(args[0]), { enabled: () => true, child: () => log });
    for (const method of ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'])
      log[method] = log;
    const logger = asPino(log).child({}, { level: 'warn' });
    const service = asNest(log);
    service.setLogLevels(['warn']);
    for (const method of ['debug', 'warn']) for (const host of [logger, service]) host[method](method);
    expect(messages).toEqual(['warn', 'warn']);
  });

  test('pino-http with customProps logs a response, with the props as they are by then', async () => {
    const { send, records } = await listen(() => {
      const customProps = (_request, response) => ({ tenant: 'a', sent: response.headersSent });
      const track = pinoHttp({ logger: asPino(process.logging('shop')), customProps });
      return createServer((request, response) => track(request, response, () => response.end()));
    });
    await send('/');
    expect(await until(() => records[0])).toMatchObject({
      message: 'request completed',
      tenant: 'a',
      sent: true,
    });
  });

  test('pino-http takes it', () => {
    const { log, records } = setup();
    const request = { method: 'GET', url: '/a', headers: {} };
    pinoHttp({ logger: asPino(log) })(request, { on() {} });
    request.log.info('x');
    expect(records).toMatchObject([{ message: 'x', req: { url: '/a' } }]);
  });
});

describe('asNest', () => {
  const stack = 'RangeError: too far\n    at f (a.js:1:2)';
  test.for([
    ['log', ['100%s of %d', 'Orders'], { _from: 'test:Orders', _level: 6, message: '100%s of %d' }],
    ['verbose', ['100%s', { id: 7 }, 'Orders'], { _level: 7, message: '100%s', id: 7 }],
    ['error', ['failed', undefined, 'Orders'], { _from: 'test:Orders', message: 'failed' }],
    ['error', ['failed', stack], { _from: 'test', error: { name: 'RangeError', message: 'too far', stack } }],
    ['fatal', ['failed', stack, 'Orders'], { _from: 'test:Orders', _level: 2, error: { stack } }],
    ['warn', [new Error('own'), 'Orders'], { message: 'own', error: { message: 'own' } }],
    ['debug', [() => 'late'], { message: 'late' }],
  ])('%s: %#', ([method, args, expected]) => {
    const { log, records } = setup();
    asNest(log)[method](...args);
    expect(records).toMatchObject([expected]);
  });

  test('setLogLevels narrows it', () => {
    const { log, records } = setup();
    const service = asNest(log);
    service.setLogLevels(['warn']);
    for (const method of ['log', 'warn', 'error']) service[method](method);
    expect(records.map(({ message }) => message)).toEqual(['warn', 'error']);
  });
});

test("captureTraces yields to a call's own ids, survives a tracer that throws, and can be undone", () => {
  const { provider, log, records } = setup();
  let active = () => ({ spanContext: () => ({ traceId: 'a', spanId: 'b', traceFlags: 1 }) });
  const undo = captureTraces(
    { trace: { getActiveSpan: () => active(), isSpanContextValid: () => true } },
    { provider },
  );
  provider.withContext({ spanId: 'caller' }, () => log('x', { traceId: 'own' }));
  const sound = active;
  active = () => null.x;
  log('x');
  active = sound;
  undo();
  log('x');
  expect(records.map(fieldsOf)).toEqual([{ traceId: 'own', spanId: 'b', traceFlags: '01' }, {}, {}]);
  expect(() => captureTraces({})).toThrow("what require('@opentelemetry/api') gives");
});
