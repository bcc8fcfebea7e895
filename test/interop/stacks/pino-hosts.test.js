// A real pino feeds Cologne, under each of the hosts that need a real one.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pinoDestination } from 'cologne/bridges';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fieldsOf, root, run, setup } from '../../support/index.js';

const require = createRequire(import.meta.url);
const pino = require('pino');

const failure = () => new TypeError('outer', { cause: Object.assign(new Error('inner'), { code: 'E_IN' }) });
const FAILURE = { name: 'TypeError', message: 'outer', cause: { message: 'inner', code: 'E_IN' } };

function open() {
  const context = setup({ level: 'info', redact: ['authorization', 'password'] });
  const find = (start) =>
    vi.waitUntil(() => context.records.find(({ message }) => message.startsWith(start)), 10_000);
  return { ...context, find, destination: pinoDestination(context.log) };
}

async function get(port, path) {
  const response = await fetch(`http://127.0.0.1:${port}${path}`, { headers: { authorization: 'hunter2' } });
  await response.text();
  return response.status;
}

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return server.address().port;
}

test.for(['pino7', 'pino8', 'pino9', 'pino'])('%s gives levels, names, errors and messages', (name) => {
  const { provider, destination, records } = open();
  const logger = require(name)(
    {
      ...{ name: 'api', base: {}, level: 'debug', messageKey: 'text', customLevels: { audit: 35 } },
      formatters: { level: (severity) => ({ severity }) },
    },
    destination,
  );
  logger.debug('off');
  provider.withLevel('debug', () => provider.withContext({ request: 1 }, () => logger.debug('on')));
  logger.child({ name: 'db' }).audit('as %o', { password: 'hunter2' });
  logger.fatal(failure());
  expect(records.map((record) => [record._from, record._level, record.message, fieldsOf(record)])).toEqual([
    ['test:api', 7, 'on', { request: 1 }],
    ['test:db', 5, 'as {"password":"[redacted]"}', { level: 'audit' }],
    ['test:api', 2, 'outer', { error: expect.anything() }],
  ]);
  expect(records[2].error).toMatchObject(FAILURE);
});

test('pino-http with customProps logs concurrent requests, each under its own context and level', async () => {
  const { provider, destination, records, errors } = open();
  const logRequest = require('pino-http')(
    { level: 'debug', customProps: () => ({ tenant: 'a' }) },
    destination,
  );
  const port = await listen((req, res) => {
    const n = Number(req.url.slice(1));
    const handle = async () => {
      logRequest(req, res);
      await new Promise((resolve) => setTimeout(resolve, n % 3));
      req.log.debug('working');
      if (n === 0) Object.assign(res, { statusCode: 500, err: failure() });
      res.end();
    };
    provider.withContext({ n }, () => provider.withLevel(n % 2 ? 'debug' : 'info', handle));
  });
  await Promise.all(Array.from({ length: 20 }, (_, n) => get(port, `/${n}`)));
  await vi.waitUntil(() => records.length >= 30, 10_000);

  expect([records.length, errors]).toEqual([30, []]);
  for (const record of records) {
    expect(record).toMatchObject({
      tenant: 'a',
      req: { url: `/${record.n}`, headers: { authorization: '[redacted]' } },
    });
    if (record.message === 'working') expect(record.n % 2).toBe(1);
  }
  expect(records.find(({ n }) => n === 0)).toMatchObject({ message: 'request errored', error: FAILURE });
});

test('pino-http takes it as its only argument, and keeps its serializers', async () => {
  const { destination, find } = open();
  const logRequest = require('pino-http')(destination);
  await get(await listen((req, res) => logRequest(req, res, () => res.end())), '/');
  expect(await find('request completed')).toMatchObject({ req: { method: 'GET' }, res: { statusCode: 200 } });
});

test('hapi-pino logs a request, its tags and its error', async () => {
  const { destination, find } = open();
  const server = require('@hapi/hapi').server({ host: '127.0.0.1', debug: false });
  onTestFinished(() => server.stop());
  await server.register({ plugin: require('hapi-pino'), options: { instance: pino(destination) } });
  const handler = (request) => {
    request.logger.warn({ password: 'hunter2' }, 'signing in');
    throw failure();
  };
  server.route({ method: 'GET', path: '/a', handler });
  await server.start();
  expect(await get(server.info.port, '/a')).toBe(500);

  expect(await find('signing in')).toMatchObject({ _level: 4, password: '[redacted]' });
  expect(await find('outer')).toMatchObject({
    _level: 3,
    error: FAILURE,
    tags: expect.arrayContaining(['error']),
  });
  expect(await find('[response] get /a 500')).toMatchObject({
    req: { headers: { authorization: '[redacted]' } },
  });
});

test("nestjs-pino logs Nest's own lines, a request and its error", async () => {
  require('reflect-metadata');
  const { Controller, Get, Logger: NestLogger, Module } = require('@nestjs/common');
  const { Logger, LoggerModule } = require('nestjs-pino');
  const { destination, find } = open();
  class Shop {
    buy() {
      new NestLogger('Shop').warn('buying');
      throw failure();
    }
  }
  Get('a')(Shop.prototype, 'buy', Object.getOwnPropertyDescriptor(Shop.prototype, 'buy'));
  Controller()(Shop);
  class App {}
  Module({ imports: [LoggerModule.forRoot({ pinoHttp: [{}, destination] })], controllers: [Shop] })(App);
  const app = await require('@nestjs/core').NestFactory.create(App, { bufferLogs: true });
  onTestFinished(() => app.close());
  app.useLogger(app.get(Logger));
  await app.listen(0, '127.0.0.1');
  expect(await get(app.getHttpServer().address().port, '/a')).toBe(500);

  expect(await find('Mapped {/a, GET}')).toMatchObject({ context: 'RouterExplorer' });
  expect(await find('buying')).toMatchObject({ _level: 4, context: 'Shop', req: { url: '/a' } });
  expect(await find('outer')).toMatchObject({ _level: 3, error: FAILURE });
  expect(await find('request errored')).toMatchObject({ req: { headers: { authorization: '[redacted]' } } });
});

test('it type-checks with each host and each version of pino', async () => {
  // Below this folder, a program finds the other packages.
  const cwd = mkdtempSync(join(import.meta.dirname, 'app-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/cologne'));
  writeFileSync(
    join(cwd, 'hosts.mts'),
    `import { server } from '@hapi/hapi';
    import cologne from 'cologne';
    import { pinoDestination } from 'cologne/bridges';
    import Fastify from 'fastify';
    import hapiPino from 'hapi-pino';
    import { LoggerModule } from 'nestjs-pino';
    import { multistream, pino } from 'pino';
    import { pinoHttp } from 'pino-http';
    import { pino as pino7 } from 'pino7';
    import { pino as pino8 } from 'pino8';
    import { pino as pino9 } from 'pino9';

    const destination = pinoDestination(cologne('shop'));
    pino7({}, destination), pino8({}, destination), pino9({}, destination);
    pino({}, multistream([{ stream: destination }]));
    pinoHttp({ customProps: () => ({ tenant: 'a' }) }, destination);
    await server().register({ plugin: hapiPino, options: { instance: pino(destination) } });
    LoggerModule.forRoot({ pinoHttp: [{}, destination] });
    Fastify({ logger: { stream: destination } });
    // @ts-expect-error: a destination is no logger.
    pinoHttp({ logger: destination });`,
  );
  const flags = '--strict --noEmit --skipLibCheck --module nodenext --target es2022 --types node'.split(' ');
  const { code, stdout } = await run(join(root, 'node_modules/.bin/tsc'), [...flags, 'hosts.mts'], { cwd });
  expect([code, stdout]).toEqual([0, '']);
});
