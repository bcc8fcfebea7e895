import { asNest, asPino, captureTraces } from 'cologne/bridges';
import { fastifyRequestLog } from 'cologne/http';
import Fastify from 'fastify';
import pinoHttp from 'pino-http';
import { describe, expect, test } from 'vitest';
import { fieldsOf, setup } from '../../support/index.js';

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
      'lost',
      'GET /fail 500',
    ]);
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
