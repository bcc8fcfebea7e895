import { once } from 'node:events';
import http from 'node:http';
import { expressRequestLog, fastifyRequestLog, withRequestLog } from 'cologne/http';
import express from 'express';
import fastify from 'fastify';
import { onTestFinished, vi } from 'vitest';
import { setup } from '../../support/index.js';

/**
 * Each makes a server that calls `handle(request, response, body)` with Node's objects. The framework parses
 * a JSON body, and leaves any other for the handler to read.
 */
export const SERVERS = {
  'node:http': (handle, options) => http.createServer(withRequestLog(handle, options)),
  Express(handle, options) {
    const app = express().use(expressRequestLog(options), express.json());
    return http.createServer(app.use((request, response) => handle(request, response, request.body)));
  },
  async Fastify(handle, options) {
    const app = fastify().register(fastifyRequestLog(options));
    app.addContentTypeParser('application/octet-stream', (_request, _payload, done) => done(null));
    app.register(async (inner) =>
      inner.all('/*', (request, reply) => void handle(request.raw, reply.raw, request.body)),
    );
    await app.ready();
    return app.server;
  },
};

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 5 });

/** Installs a provider of its own on `process.logging`, and starts the server that `create` makes. */
export async function serve(create, configuration) {
  const context = setup(configuration);
  process.logging = context.provider;
  const server = await create();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    delete process.logging;
    server.close();
    server.closeAllConnections?.();
  });
  const address = { host: '127.0.0.1', port: server.address().port };
  const open = (path, options) =>
    http.request({ ...address, path, agent: false, ...options }).on('error', () => {});
  const written = () => context.records.filter((record) => 'durationMs' in record);
  return {
    ...context,
    server,
    address,
    open,
    send: (path, options) => answerTo(open(path, options).end()),
    /** The requests' lines, once there are `count` of them. */
    lines: (count = 1) => until(() => written().length >= count && written()),
  };
}

export async function answerTo(request) {
  const [response] = await once(request, 'response');
  await once(response.resume(), 'end');
  return response;
}
