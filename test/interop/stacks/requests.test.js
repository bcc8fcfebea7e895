// The request line with the real ws, and asNest with the real Nest.
import { once } from 'node:events';
import { createServer, ServerResponse } from 'node:http';
import { ConsoleLogger, LOG_LEVELS, Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { asNest, asPino } from 'cologne/bridges';
import { expressRequestLog, fastifyRequestLog, withRequestLog } from 'cologne/http';
import fastify from 'fastify';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { serve } from '../../extras/http/support.js';
import { setup } from '../../support/index.js';

const options = { rules: () => 'debug', responseHeader: 'x-id' };

/** Each makes a server that leaves the handshake to `accept(request, socket, head)`. */
const HOSTS = {
  'an upgrade listener': (accept) => createServer().on('upgrade', withRequestLog(accept, options)),
  'a request listener': (accept) =>
    createServer(withRequestLog((request) => accept(request, request.socket, Buffer.alloc(0)), options)),
  // As with @fastify/websocket, the upgrade goes through the router, with a response that is never sent.
  async 'a Fastify route'(accept) {
    const app = fastify({ loggerInstance: asPino(process.logging('shop')) }).register(
      fastifyRequestLog(options),
    );
    app.get('/live', ({ raw }, reply) => {
      reply.hijack();
      accept(raw, raw.socket, Buffer.alloc(0));
    });
    await app.ready();
    return app.server.on('upgrade', (request, socket) => {
      const response = new ServerResponse(request);
      response.assignSocket(socket);
      app.routing(request, response);
    });
  },
};

function echo(socket) {
  socket.on('message', (text) => {
    process.logging('chat').debug('heard');
    socket.send(text);
  });
}

async function chat({ port }) {
  const client = new WebSocket(`ws://127.0.0.1:${port}/live?token=secret`);
  client.on('open', () => client.send('hi')).on('message', () => client.close(1000));
  expect((await once(client, 'close'))[0]).toBe(1000);
}

describe.for(Object.entries(HOSTS))('ws in %s', ([, host]) => {
  function start(settings) {
    const sockets = new WebSocketServer({ noServer: true, ...settings });
    return serve(() => host((...handshake) => sockets.handleUpgrade(...handshake, echo)), { level: 'info' });
  }

  test("a WebSocket is a 101, and its messages have the request's id and rules", async () => {
    const { address, records } = await start();
    await chat(address);
    expect(records).toMatchObject([
      { _level: 6, message: 'GET /live 101', requestId: expect.any(String) },
      { message: 'heard', requestId: records[0].requestId },
    ]);
  });

  test('a handshake that is refused has its status', async () => {
    const { address, lines } = await start({ verifyClient: () => false });
    await expect(chat(address)).rejects.toThrow('401');
    expect(await lines()).toMatchObject([{ _level: 4, message: 'GET /live 401' }]);
  });

  test('a handshake that is never answered is aborted', async () => {
    const { address, lines } = await serve(() => host((_request, socket) => socket.destroy()));
    await expect(chat(address)).rejects.toThrow('socket hang up');
    expect(await lines()).toMatchObject([{ message: 'GET /live aborted', abortReason: 'server' }]);
  });
});

test('a WebSocket that is open before the middleware sees it, as in express-ws, is a 101 too', async () => {
  const middleware = expressRequestLog();
  const { server, address, lines } = await serve(createServer);
  new WebSocketServer({ server }).on('connection', (socket, request) =>
    middleware(request, new ServerResponse(request), () => echo(socket)),
  );
  await chat(address);
  expect(await lines()).toMatchObject([{ _level: 6, message: 'GET /live 101' }]);
});

test('an upgrade that the server ignores is an ordinary request', async () => {
  const listener = withRequestLog((_request, response) => response.writeHead(202).end('HTTP/1.1 101'));
  const { send, lines } = await serve(() => createServer(listener));
  await send('/', { headers: { connection: 'upgrade', upgrade: 'h2c' } });
  expect(await lines()).toMatchObject([{ message: 'GET / 202' }]);
});

test("asNest and Nest's own logger have the same levels on, for every list", () => {
  const lists = LOG_LEVELS.reduce((all, level) => all.flatMap((list) => [list, [...list, level]]), [[]]);
  expect(lists).toHaveLength(64);
  for (const logLevels of lists) {
    const { log, records } = setup();
    const service = asNest(log);
    service.setLogLevels(logLevels);
    for (const level of LOG_LEVELS) service[level](level);
    const own = new ConsoleLogger({ logLevels });
    expect(
      records.map(({ message }) => message),
      `${logLevels}`,
    ).toEqual(LOG_LEVELS.filter((level) => own.isLevelEnabled(level)));
  }
});

test("in a Nest application, a request's rules reach Nest's logger, over its list of levels", async () => {
  const { provider, records } = setup({ level: 'info' });
  const app = await NestFactory.create(class AppModule {}, { logger: asNest(provider('shop')) });
  onTestFinished(() => app.close());
  app.useLogger(['warn']);
  app.use(expressRequestLog({ provider, rules: ({ headers }) => headers.rules }), (_request, response) => {
    for (const context of ['Orders', 'Stock'])
      for (const level of ['debug', 'warn']) new Logger(context)[level](level);
    response.end();
  });
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  async function loggedUnder(rules) {
    records.length = 0;
    await fetch(url, { headers: { rules } });
    return records.filter(({ _from }) => _from !== 'http').map(({ _from, message }) => `${_from} ${message}`);
  }
  expect(await loggedUnder('')).toEqual(['shop:Orders warn', 'shop:Stock warn']);
  expect(await loggedUnder('shop:Orders=debug,shop:Stock=error')).toEqual([
    'shop:Orders debug',
    'shop:Orders warn',
  ]);
});
