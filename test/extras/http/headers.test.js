import { expect, test } from 'vitest';
import { SERVERS, serve } from './support.js';

const traceId = '4bf92f3577b34da6a3ce929d0e0e4736';
const spanId = '00f067aa0ba902b7';
const ids = `${traceId}-${spanId}`;

async function lineFor(headers, options, path = '/') {
  const { send, lines } = await serve(() =>
    SERVERS['node:http']((_request, response) => response.end(), options),
  );
  await send(path, { headers });
  return (await lines())[0];
}

test.for([
  [`00-${ids}-01`, '01'],
  [`00-${ids}-00`, '00'],
  [` \t00-${ids}-03 `, '03'],
  [`cc-${ids}-01`, '01'],
  [`cc-${ids}-01-what-comes-later`, '01'],
])('traceparent %j is read', async ([TraceParent, traceFlags]) => {
  expect(await lineFor({ TraceParent })).toMatchObject({ traceId, spanId, traceFlags });
});

test.for([
  ['version ff', `ff-${ids}-01`],
  ['a short version', `0-${ids}-01`],
  ['more parts in version 00', `00-${ids}-01-more`],
  ['a final dash in version 00', `00-${ids}-01-`],
  ['no dash before more parts', `cc-${ids}-01.more`],
  ['upper case', `00-${ids.toUpperCase()}-01`],
  ['a trace id of zeros', `00-${'0'.repeat(32)}-${spanId}-01`],
  ['a parent id of zeros', `00-${traceId}-${'0'.repeat(16)}-01`],
  ['a short trace id', `00-${ids.slice(1)}-01`],
  ['a long parent id', `00-${ids}0-01`],
  ['flags that are not hex', `00-${ids}-0g`],
  ['no flags', `00-${ids}`],
  ['two values', [`cc-${ids}-01-a`, `00-${ids}-01`]],
  ['a huge tail', `cc-${ids}-01-${'a'.repeat(5000)}`],
])('traceparent with %s is ignored', async ([, traceparent]) => {
  expect(Object.keys(await lineFor({ traceparent })).filter((key) => /trace|span/.test(key))).toEqual([]);
});

test.for(['abc-123', 'Root=1-67891233-abcdef;Sampled=1', 'a'.repeat(128)])(
  'the request id %j is taken',
  async (id) => {
    expect((await lineFor({ 'x-trace': id }, { idHeader: 'X-Trace' })).requestId).toBe(id);
  },
);

test.for([[''], ['a b'], ['a\tb'], ['"}'], ['\x9b31m'], ['a'.repeat(129)], [['a', 'b']]])(
  'the request id %j is replaced',
  async ([id]) => {
    expect((await lineFor({ 'x-request-id': id })).requestId).toMatch(/^[\da-f-]{36}$/);
  },
);

test('a long path is cut visibly, and a whole URL loses its password', async () => {
  expect((await lineFor({}, {}, `/${'a'.repeat(9999)}`)).path).toMatch(/^\/a{2047}…\[cut 7952 characters]$/);
  expect((await lineFor({}, {}, 'http://ada:p@ss@127.0.0.1/a@b?c')).path).toBe('http://127.0.0.1/a@b');
});
