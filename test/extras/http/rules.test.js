import { Agent } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { getLogger } from 'cologne/facade';
import { withRequestLog } from 'cologne/http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { setup } from '../../support/index.js';
import { answerTo, SERVERS, serve, until } from './support.js';

/** A provider as it was before there was `withLevel`. */
const older = (provider) => Object.assign((name) => provider(name), provider, { withLevel: undefined });

describe.for(Object.entries(SERVERS))('%s', ([, create]) => {
  const start = (handle, rules) => serve(() => create(handle, { rules }), { level: 'info' });
  const answer = (_request, response) => {
    process.logging('db').debug('querying');
    response.end();
  };

  test("under load, the marked requests have all their libraries' debug records, and no other has any", async () => {
    const agent = new Agent({ keepAlive: true, maxSockets: 25 });
    onTestFinished(() => agent.destroy());
    const cache = getLogger('cache');
    let db;
    const handle = async (request, response, parsed) => {
      const owner = request.url.slice(1);
      db.debug('handler', { owner });
      if (!parsed) await new Promise((resolve) => request.resume().on('end', resolve));
      await sleep(owner % 4);
      cache.debug('timer', { owner });
      response.on('finish', () => process.logging('metrics').debug('finish', { owner })).end();
    };
    const { provider, open, lines, records } = await start(
      handle,
      ({ headers }) => headers.marked && 'debug',
    );
    db = provider('db');

    const owners = Array.from({ length: 600 }, (_, index) => `${index}`);
    const isMarked = (owner) => owner % 7 === 0;
    const send = (owner) => {
      const type = owner % 2 ? 'application/json' : 'application/octet-stream';
      const headers = { 'content-type': type, 'x-request-id': owner, ...(isMarked(owner) && { marked: 1 }) };
      return answerTo(open(`/${owner}`, { agent, method: 'POST', headers }).end('{}'));
    };
    await Promise.all(owners.map(send));
    await lines(owners.length);

    const debug = records.filter(({ _level }) => _level === 7);
    expect(debug.map(({ owner, requestId, message }) => `${owner} ${requestId} ${message}`).sort()).toEqual(
      owners
        .filter(isMarked)
        .flatMap((owner) => ['handler', 'timer', 'finish'].map((stage) => `${owner} ${owner} ${stage}`))
        .sort(),
    );
  });

  test('a request outside the sample keeps its warnings, and builds no other record', async () => {
    const built = [];
    const handle = (request, response) => {
      for (const level of ['debug', 'info', 'warn'])
        process.logging('db')[level](level, () => void built.push(level));
      response.writeHead(Number(request.url.slice(1))).end();
    };
    const { send, lines, records } = await start(handle, () => 'warn');
    for (const path of ['/200', '/404']) await send(path);
    await lines();
    expect(records.map(({ message }) => message)).toEqual(['warn', 'warn', 'GET /404 404']);
    expect(built).toEqual(['warn', 'warn']);
  });

  test('the rules hold for the line of a pipelined request that is cut off', async () => {
    const { server, address, lines, provider } = await start(
      () => {},
      () => 'info',
    );
    provider.setLevel('off');
    let begun = 0;
    server.on('request', () => begun++);
    const socket = connect(address);
    socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(2));
    await until(() => begun === 2);
    socket.destroy();
    expect(await lines(2)).toMatchObject([{ abortReason: 'client' }, { abortReason: 'client' }]);
  });

  test.for([
    ['bad rules', () => 'db=loud', 'loud'],
    ['an object', () => ({ db: 'debug' }), 'got an object'],
    ['true', () => true, 'got true'],
    ['a throw', () => JSON.parse(''), 'JSON'],
    ['a promise', () => Promise.reject(new Error('late')), 'got a promise'],
  ])('%s from the option costs neither the response nor the line', async ([, rules, words]) => {
    const { send, lines, records } = await start(answer, rules);
    expect((await send('/')).statusCode).toBe(200);
    const [{ requestId }] = await lines();
    expect(records).toMatchObject([
      { _level: 3, requestId, message: expect.stringMatching(`^option "rules".*${words}`) },
      { status: 200 },
    ]);
  });

  test.for([undefined, null, false, ''])("%j leaves the provider's rules as they are", async (nothing) => {
    const { send, lines, records } = await start(answer, () => nothing);
    await send('/');
    await lines();
    expect(records).toHaveLength(1);
  });

  test('an installed provider without withLevel serves the request, and says what is missing', async () => {
    const { provider, send, lines, records } = await start(answer, () => 'debug');
    process.logging = older(provider);
    await send('/');
    await lines();
    expect(records).toMatchObject([{ message: expect.stringContaining('withLevel') }, { status: 200 }]);
  });
});

test('a given provider without withLevel is refused at once, but only with rules', () => {
  const provider = older(setup().provider);
  expect(withRequestLog(() => {}, { provider })).toBeTypeOf('function');
  expect(() => withRequestLog(() => {}, { provider, rules: () => 'debug' })).toThrow('withLevel');
});
