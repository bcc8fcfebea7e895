import { requestIds } from 'cologne/http';
import { holdUntilError } from 'cologne/routing';
import { describe, expect, test } from 'vitest';
import { fieldsOf, setup } from '../../support/index.js';
import { SERVERS, serve, until } from './support.js';

function answer(request, response) {
  process.logging('library').debug('working');
  response.statusCode = Number(request.headers.status ?? 200);
  response.end();
}

describe.for(Object.entries(SERVERS))('%s', ([, create]) => {
  const start = (options, configuration) => serve(() => create(answer, options), configuration);

  test('the line has the method, the path as it came, the status and the time', async () => {
    const { send, lines } = await start();
    await send('/a%25status/%20b?token=secret');
    const [line] = await lines();
    expect(line).toMatchObject({ _from: 'http', message: 'GET /a%25status/%20b 200' });
    expect(fieldsOf(line)).toEqual({
      requestId: expect.stringMatching(/^[\da-f-]{36}$/),
      method: 'GET',
      path: '/a%25status/%20b',
      status: 200,
      durationMs: expect.toSatisfy((ms) => ms > 0),
    });
  });

  test('the status gives the level, unless the option does', async () => {
    const { send, lines } = await start({ level: ({ status }) => (status === 404 ? 'debug' : undefined) });
    for (const status of [200, 399, 400, 404, 499, 500]) await send('/', { headers: { status } });
    expect((await lines(6)).map((line) => line._level)).toEqual([6, 6, 4, 7, 4, 3]);
  });

  test('context goes on every record, fields on the line, and skip leaves out only the line', async () => {
    const { send, lines, records } = await start({
      name: 'web',
      context: (request) => ({ tenant: request.headers.tenant }),
      fields: (request, response) => ({ path: request.url, ok: response.statusCode === 200 }),
      skip: (request) => request.url === '/health',
    });
    await send('/health', { headers: { tenant: 'a' } });
    await send('/x?y', { headers: { tenant: 'b' } });
    await lines();
    expect(records).toMatchObject([
      { message: 'working', tenant: 'a', requestId: expect.any(String) },
      { message: 'working', tenant: 'b' },
      { message: 'GET /x?y 200', tenant: 'b', _from: 'web', ok: true },
    ]);
    expect(records[1]).not.toHaveProperty('ok');
  });

  test('the id can be made by the application, read by it and sent back', async () => {
    const { send, lines } = await start({
      idHeader: false,
      generateId: () => 'mine',
      responseHeader: 'X-Id',
      fields: (request) => ({ ids: requestIds(request) }),
    });
    const response = await send('/', { headers: { 'x-request-id': 'theirs' } });
    expect(response.headers['x-id']).toBe('mine');
    expect(await lines()).toMatchObject([{ requestId: 'mine', ids: { requestId: 'mine' } }]);
  });

  test.for([
    ['throw', () => JSON.parse('')],
    ['reject', () => Promise.reject(new Error('late'))],
  ])('options that %s cost neither the response nor the line', async ([, broken]) => {
    const names = ['generateId', 'context', 'skip', 'level', 'fields'];
    const { send, lines, records } = await start(Object.fromEntries(names.map((name) => [name, broken])));
    expect((await send('/')).statusCode).toBe(200);
    expect(await lines()).toMatchObject([{ _level: 6, requestId: expect.any(String) }]);
    const failed = records.filter((record) => record._level === 3);
    expect(failed.map((record) => /"(\w+)"/.exec(record.message)[1])).toEqual(names);
  });

  test('a provider that is given wins over the installed one', async () => {
    const { provider, records } = setup();
    await (await start({ provider })).send('/');
    expect(await until(() => records[0])).toMatchObject({ message: 'GET / 200' });
  });

  test('a hold writes the debug records of a failed request, and frees those of the others', async () => {
    const seen = [];
    const { provider, send } = await start({}, { loggers: [holdUntilError((record) => seen.push(record))] });
    for (const status of [200, 500]) await send('/', { headers: { status, 'x-request-id': status } });
    await until(() => seen.length === 3);
    await provider.flush();
    expect(seen).toMatchObject([
      { status: 200 },
      { message: 'working', requestId: '500' },
      { status: 500 },
      { held: 0, dropped: 1 },
    ]);
  });

  test.for([{ idHeader: 'a b' }, { responseHeader: true }, { level: 'info' }, { provider: {} }])(
    'refuses %o',
    async (options) => {
      await expect(async () => create(answer, options)).rejects.toThrow(
        `option "${Object.keys(options)[0]}"`,
      );
    },
  );
});
