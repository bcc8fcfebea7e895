import { once } from 'node:events';
import { readFile } from 'node:fs';
import { Agent } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { answerTo, SERVERS, serve, until } from './support.js';

const TRACEPARENT = '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01';

// All that a library without dependencies does.
const note = (stage, owner) => process.logging?.('library')(stage, { owner });

describe.for(Object.entries(SERVERS))('%s', ([, create]) => {
  test.for(['application/json', 'application/octet-stream'])(
    'with 200 concurrent requests of %s, every record has the id of its own',
    async (type) => {
      let arrive;
      let arrived = 0;
      const everyone = new Promise((resolve) => {
        arrive = () => ++arrived === 200 && resolve();
      });
      const handle = (request, response, parsed) => {
        const owner = request.url.slice(1);
        const respond = async (body) => {
          note('body', body.owner);
          arrive();
          await everyone;
          note('promise', owner);
          await sleep(owner.length);
          readFile(import.meta.filename, () => {
            note('callback', owner);
            response.end();
          });
        };
        note('handler', owner);
        response.on('finish', () => note('finish', owner)).on('close', () => note('close', owner));
        if (parsed) return void respond(parsed);
        let text = '';
        request.on('data', (chunk) => {
          note('data', owner);
          text += chunk;
        });
        request.on('end', () => respond(JSON.parse(text)));
      };
      const { server, open, lines, records, errors } = await serve(() => create(handle));
      let begun = 0;
      server.on('request', () => begun++);

      const requests = Array.from({ length: 200 }, (_, index) => {
        const headers = { 'content-type': type, 'x-request-id': `r${index}` };
        const request = open(`/r${index}`, { method: 'POST', headers });
        request.write('{"owner":');
        return request;
      });
      // The rest of each body comes later, from the connection and not from the handler's own calls.
      await until(() => begun === 200);
      await Promise.all(requests.map((request, index) => answerTo(request.end(`"r${index}"}`))));

      const count = (stage) => records.filter((record) => record.message === stage).length;
      await until(() => count('close') === 200);
      expect(['handler', 'body', 'promise', 'callback', 'finish'].map(count)).toEqual(Array(5).fill(200));
      expect(records.filter((record) => record.requestId !== (record.owner ?? record.path.slice(1)))).toEqual(
        [],
      );
      expect((await lines(200)).map((line) => line.status)).toEqual(Array(200).fill(200));
      expect(errors).toEqual([]);
    },
  );

  test('a kept-alive connection carries nothing from one request to the next', async () => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const handle = (request, response) =>
      request.resume().on('end', () => {
        note('end');
        response.end();
      });
    const { server, send, lines, records } = await serve(() => create(handle));
    const sockets = [];
    server.on('connection', (socket) => sockets.push(socket));
    await send('/', { agent, headers: { traceparent: TRACEPARENT } });
    const listeners = sockets[0].listenerCount('close');
    for (let index = 0; index < 19; index++) await send('/', { agent });

    const ids = (await lines(20)).map((line) => line.requestId);
    expect(sockets.map((socket) => socket.listenerCount('close'))).toEqual([listeners]);
    expect(new Set(ids).size).toBe(20);
    expect(records.map((record) => record.requestId)).toEqual(ids.flatMap((id) => [id, id]));
    expect(records.filter((record) => record.traceId)).toHaveLength(2);
    expect(records.filter((record) => record.aborted)).toEqual([]);
  });

  test('a request that is aborted during its body gets one line, and its listeners the id', async () => {
    const handle = (request) => request.on('data', () => note('data')).on('error', () => note('error'));
    const { open, records } = await serve(() => create(handle));
    const headers = { 'content-type': 'application/octet-stream', 'x-request-id': 'gone' };
    const request = open('/upload', { method: 'POST', headers });
    request.write('a part');
    await until(() => records.length === 1);
    request.destroy();
    await until(() => records.length === 3);
    expect(records.map((record) => record.requestId)).toEqual(['gone', 'gone', 'gone']);
    const line = records.find((record) => record._from === 'http');
    expect(line).toMatchObject({ message: 'POST /upload aborted', aborted: true, _level: 4 });
    expect(line).not.toHaveProperty('status');
  });

  test.for([
    ['is still being made', (response) => response.write('a part')],
    ['is ended but not yet sent', (response) => response.end(Buffer.alloc(32 * 1024 * 1024))],
  ])('a response that %s counts as aborted when the client leaves', async ([, respond]) => {
    const { open, lines } = await serve(() => create((_request, response) => respond(response)));
    const request = open('/download').end();
    await once(request, 'response');
    request.destroy();
    expect(await lines()).toMatchObject([{ status: 200, aborted: true }]);
  });

  test('pipelined requests each get a line, whether answered or cut off', async () => {
    const handle = (request, response) => {
      note('handler');
      if (request.url < '/03') setImmediate(() => response.end());
    };
    const { address, lines, records } = await serve(() => create(handle));
    const ids = Array.from({ length: 15 }, (_, index) => `${index}`.padStart(2, '0'));
    const socket = connect(address).resume();
    socket.write(ids.map((id) => `GET /${id} HTTP/1.1\r\nHost: a\r\nX-Request-Id: ${id}\r\n\r\n`).join(''));
    await until(() => records.length === 18);
    socket.destroy();
    const told = (await lines(15)).map(({ path, requestId, aborted }) => [path, requestId, aborted]);
    expect(told.sort()).toEqual(ids.map((id) => [`/${id}`, id, id < '03' ? undefined : true]));
  });
});
