// The recipes of docs/http.md, as they stand there.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { blocksOf } from '../../support/docs.js';
import { scratch } from '../../support/index.js';
import { SERVERS, serve } from './support.js';

function recipe(name) {
  const { code } = blocksOf('docs/http.md').find(({ note }) => note === `file=${name}`);
  return createRequire(import.meta.url)(join(scratch({ [name]: code }), name));
}

describe.for(['Express', 'Fastify'])('%s', (framework) => {
  async function start(name) {
    const built = [];
    const handle = (request, response) => {
      process.logging('db').debug('querying', () => void built.push(request.url));
      process.logging('db').warn('slow');
      response.end();
    };
    return { built, ...(await serve(() => SERVERS[framework](handle, recipe(name)), { level: 'info' })) };
  }

  test.for([
    ['a-long-token', ['/a-long-token']],
    ['', []],
    [undefined, []],
  ])('with DEBUG_TOKEN %j, the debug switch opens for %j', async ([token, opened]) => {
    vi.stubEnv('DEBUG_TOKEN', token);
    onTestFinished(() => vi.unstubAllEnvs());
    const { send, built, records } = await start('debug-switch.cjs');
    await send('/');
    for (const given of ['', 'debug', 'undefined', 'a-long', 'a-long-token', 'a-long-token2'])
      await send(`/${given}`, { headers: { 'x-debug': given } });
    expect(built).toEqual(opened);
    expect(records.filter(({ _level }) => _level < 4)).toEqual([]);
  });

  test('the sample has all of one request in a hundred, and builds only the warnings of the rest', async () => {
    const { send, built, lines, records } = await start('sample.cjs');
    await Promise.all(Array.from({ length: 200 }, (_, index) => send(`/${index}`)));
    expect((await lines(2)).map(({ path }) => path).sort()).toEqual(built.sort());
    expect(built).toHaveLength(2);
    expect(records.filter(({ message }) => message === 'slow')).toHaveLength(200);
  });
});
