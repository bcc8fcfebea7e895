import { MAX_ROUND_TRIP } from './link.js';

/**
 * What the courier's worker runs. It is text, since a bundle has no file to point a worker at, and a minifier or a
 * coverage tool would make the source of a function depend on helpers that the worker lacks.
 *
 * It only moves bytes. The errands are those of `delivery/errand.ts`, and what an answer means is for the logger to say.
 */
export const PROGRAM = `
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const { port, bell, authorities } = require('node:worker_threads').workerData;

const agents = {};
const ignore = () => {};

// Each thread has its own list of trusted authorities, and the application may have changed its list.
let trust = () => {
  const tls = require('node:tls');
  if (authorities && authorities.join() !== tls.getCACertificates().join()) tls.setDefaultCACertificates(authorities);
  trust = ignore;
};

async function http({ url, headers, body, tls, proxyEnv }) {
  const client = require(tls ? 'node:https' : 'node:http');
  const agent = (agents[url] ??= new client.Agent({ keepAlive: true, proxyEnv }));
  const request = client.request(url, { ...tls, method: 'POST', headers, agent }).on('error', ignore);
  const [response] = await once(request.end(body), 'response');
  if (response.statusCode < 300 && !request.writableFinished) await once(request, 'finish');
  const chunks = await response.toArray().catch(() => []);
  return { status: response.statusCode, retryAfter: response.headers['retry-after'], body: Buffer.concat(chunks) };
}

async function tcp({ host, port, tls, bytes, probation }) {
  const started = performance.now();
  const socket = require(tls ? 'node:tls' : 'node:net').connect({ ...tls, host, port });
  await once(socket.on('error', ignore).resume(), tls ? 'secureConnect' : 'connect');
  // A distant collector's refusal takes about as long as its handshake did.
  if (probation) await sleep(probation + Math.min(performance.now() - started, ${MAX_ROUND_TRIP}));
  if (!socket.writable) throw socket.errored ?? new Error('the collector closed the connection');
  // A collector answers our end of the connection with its own only when it has read all before it.
  await once(socket.end(bytes), 'end');
}

async function udp({ host, port, failures, datagrams, burst, probation }) {
  const found = await require('node:dns/promises').lookup(host, { all: true });
  const { address, family } = found.sort((a, b) => a.family - b.family)[failures % found.length];
  let refusal;
  const note = (error) => (refusal ??= error);
  const socket = require('node:dgram').createSocket('udp' + family).on('error', note);
  try {
    socket.connect(port, address);
    await once(socket, 'connect');
    for (const [index, datagram] of datagrams.entries()) {
      note(await new Promise((resolve) => socket.send(datagram, resolve)));
      if (index % burst === 0) await sleep(index === 0 ? probation : 1);
      if (refusal) throw refusal;
    }
  } finally {
    socket.close();
  }
}

port.on('message', async ({ id, delay, errand }) => {
  try {
    if (delay) await sleep(delay);
    if (errand.tls) trust();
    port.postMessage({ id, answer: await { http, tcp, udp }[errand.kind](errand) });
  } catch (error) {
    port.postMessage({ id, failure: error.message.trim() || error.code });
  }
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
});
`;
