import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import tls from 'node:tls';
import { gunzipSync } from 'node:zlib';
import createGelfServer from 'graygelf/server.js';
import { Server } from 'socket.io';
import { onTestFinished, vi } from 'vitest';
import { parseLines, setup } from '../../support/index.js';

const HOST = '127.0.0.1';

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 5 });

export const numbers = (length) => Array.from({ length }, (_, index) => index);

/** A provider whose only logger is `logger`, which is closed after the test. */
export function through(logger, options) {
  onTestFinished(() => logger.close({ deadline: 0 }));
  return { ...setup({ loggers: [logger], ...options }), logger };
}

/** Listens on loopback. `stop` cuts all connections, and `start` comes back on the same port. */
async function serve(server) {
  const sockets = new Set();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  });
  let port = 0;
  const start = () => once(server.listen(port, HOST), 'listening');
  const stop = () =>
    new Promise((resolve) => {
      server.close(resolve);
      for (const socket of sockets) socket.destroy();
    });
  await start();
  port = server.address().port;
  onTestFinished(stop);
  return { port, start, stop, sockets };
}

/** Keeps each request that it gets. `answer(request, response, index)` replies, by default with 200. */
export async function httpCollector(answer = (_, response) => response.end('{}'), secure = undefined) {
  const requests = [];
  const listener = (incoming, response) => {
    const chunks = [];
    incoming.on('data', (chunk) => chunks.push(chunk));
    incoming.on('end', () => {
      const { url, method, headers } = incoming;
      const raw = Buffer.concat(chunks);
      const body = (headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw).toString();
      const request = { url, method, headers, body, time: performance.now() };
      answer(request, response, requests.push(request) - 1);
    });
  };
  const server = await serve(secure ? https.createServer(secure, listener) : http.createServer(listener));
  const lines = () =>
    requests.filter(({ method }) => method === 'POST').flatMap(({ body }) => parseLines(body));
  return { ...server, url: `http${secure ? 's' : ''}://${HOST}:${server.port}`, requests, lines };
}

/** Answers with each of `replies`, a status or `[status, headers, body]`, in turn, and then with 200. */
export const inTurn =
  (...replies) =>
  (_, response, index) => {
    const [status, headers, body] = [replies[index] ?? 200].flat();
    response.writeHead(status, headers).end(JSON.stringify(body ?? {}));
  };

export const otlpRecords = (body) =>
  JSON.parse(body).resourceLogs[0].scopeLogs.flatMap(({ logRecords }) => logRecords);

export async function tcpCollector(secure) {
  const chunks = [];
  const listener = (socket) => socket.on('data', (chunk) => chunks.push(chunk)).on('error', () => {});
  const server = await serve(secure ? tls.createServer(secure, listener) : net.createServer(listener));
  return {
    ...server,
    url: `${secure ? 'tls' : 'tcp'}://${HOST}:${server.port}`,
    bytes: () => Buffer.concat(chunks),
  };
}

/** A TCP server that does only what `listener` does. */
export const rawServer = (listener) => serve(net.createServer(listener));

export async function udpCollector() {
  const datagrams = [];
  let socket;
  let port = 0;
  const start = () => {
    socket = createSocket('udp4').on('message', (datagram) => datagrams.push(datagram));
    return once(socket.bind(port, HOST), 'listening');
  };
  const stop = async () => {
    if (socket) await once(socket.close(), 'close');
    socket = undefined;
  };
  await start();
  port = socket.address().port;
  onTestFinished(stop);
  return { port, url: `udp://${HOST}:${port}`, datagrams, start, stop };
}

/** A collector that was bound and has stopped: its port is ours, and closed. */
export async function stopped(starting) {
  const collector = await starting;
  await collector.stop();
  return collector;
}

/** The server of the `graygelf` package. It takes port 0 for its default, so it gets one that was just free. */
export async function graygelfServer() {
  const { port, url } = await stopped(udpCollector());
  const server = createGelfServer().listen(port, HOST);
  onTestFinished(() => server.close());
  const messages = [];
  const datagrams = [];
  server.on('message', (message) => messages.push(message)).on('data', (data) => datagrams.push(data));
  await once(server._udp, 'listening');
  return { url, messages, datagrams };
}

/** `page` answers the requests that are not Socket.IO's. */
export async function socketIoServer(onConnection, page) {
  const server = http.createServer(page);
  const io = new Server(server);
  io.on('connection', onConnection);
  const served = await serve(server);
  onTestFinished(() => io.engine.close());
  return { ...served, io, url: `http://${HOST}:${served.port}` };
}

/** The messages of an octet-counted stream that have arrived whole. */
export function octetFrames(bytes) {
  const frames = [];
  for (let at = 0, space = bytes.indexOf(32); space > 0; space = bytes.indexOf(32, at)) {
    const length = bytes.toString('latin1', at, space);
    if (!/^[1-9]\d*$/.test(length)) throw new Error(`not a length: ${length}`);
    at = space + 1 + Number(length);
    if (at <= bytes.length) frames.push(bytes.toString('utf8', space + 1, at));
  }
  return frames;
}

export const nullFrames = (bytes) =>
  bytes
    .toString()
    .split('\0')
    .slice(0, -1)
    .map((frame) => JSON.parse(frame));

export const droppedIn = (errors) => errors.reduce((sum, error) => sum + error.dropped, 0);
