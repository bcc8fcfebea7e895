import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Type } from '@sinclair/typebox';
import bunyan from 'bunyan';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { runScript, scratch } from '../../support/index.js';
import { cli, line, startCli } from '../../tools/cli/support.js';

const user = z.object({ id: z.uuid(), mail: z.email() }).meta({ id: 'User' });
const zod = z.looseObject({
  id: z.string().startsWith('req_').endsWith('1'),
  price: z.number().multipleOf(0.01),
  at: z.tuple([z.number(), z.number()]),
  user: user.nullable(),
  others: z
    .object({
      a: z.cuid2(),
      b: z.cidrv4(),
      c: z.base64(),
      d: z.jwt(),
      e: z.iso.datetime(),
      f: z.emoji(),
      g: z.url(),
    })
    .optional(),
});
const typebox = Type.Object({
  id: Type.TemplateLiteral([Type.Literal('req_'), Type.Number()]),
  price: Type.Number({ multipleOf: 0.01 }),
  user: Type.Union([Type.Null(), Type.Object({ mail: Type.String({ format: 'email' }) })]),
  tree: Type.Optional(Type.Recursive((node) => Type.Object({ nodes: Type.Array(node) }))),
  counts: Type.Optional(Type.Record(Type.String(), Type.Integer())),
});

test.for([
  ['Zod', z.toJSONSchema(zod)],
  ['Zod for draft-07', z.toJSONSchema(zod, { target: 'draft-7' })],
  ['TypeBox', typebox],
])('--schema takes the output of %s', async ([, schema]) => {
  const good = { id: 'req_1', price: 19.99, at: [1, 2], user: null };
  const { stdout, stderr } = await cli(['validate', '--schema=s'], {
    files: { s: JSON.stringify(schema) },
    input: [good, { ...good, id: 'x_1' }, { ...good, price: 0.001 }].map(line).join(''),
  });
  expect(stdout + stderr).toMatch(/^<stdin>:2: id: .*\n<stdin>:3: price: .*\nFailed: 3 records, 2 invalid/);
});

test("pretty shows bunyan's lines", async () => {
  let input = '';
  const write = (text) => {
    input += text;
  };
  bunyan.createLogger({ name: 'api', stream: { write } }).warn(new TypeError('bad'), 'failed');
  expect((await cli(['pretty'], { input })).stdout).toMatch(/WARNING api +failed.*\n.*TypeError: bad/);
});

const APP = `
  require('cologne/register');
  const { asPino } = require('cologne/bridges');
  const { fastifyRequestLog } = require('cologne/http');
  const { randomUUID } = require('crypto');
  cologne.configure({ redact: require('cologne/secrets').secrets });
  const { SEED, CHANGE } = process.env;
  let state = Number(SEED);
  const pick = (n) => (state = (state * 48271 + 11) % 2147483647) % n;
  const library = (name) => process.logging(name);

  const app = require('fastify')({ loggerInstance: asPino(cologne('shop')) });
  app.register(fastifyRequestLog());
  app.post('/orders/:id', async (request) => {
    const id = Number(request.params.id);
    request.log.info({ orderId: CHANGE === 'id' ? String(id) : id, total: pick(4) / 2, items: Array(pick(3)).fill({ sku: 'a' }) }, 'order');
    library('auth')('signed in', { user: { id, token: randomUUID() }, ...(CHANGE === 'email' && { email: 'a@example.com' }) });
    library('mail')('sent', { user: CHANGE === 'user' ? 'ann' : { id } });
    library('job:' + randomUUID())('reserved', { stock: { ['sku-' + pick(999)]: pick(9), [randomUUID()]: 1 } });
    if (pick(5) === 0) await require('fs').promises.readFile(pick(2) ? 'gone' : '.');
    if (pick(5) === 0) throw new TypeError('bad', { cause: new Error('why') });
    return 'ok';
  });
  app.listen({ host: '127.0.0.1', port: 0 }).then(async (url) => {
    for (let n = 0; n < 100; n++) {
      const headers = { 'content-type': 'application/json', ...(pick(3) || { traceparent: '00-' + 'ab'.repeat(16) + '-' + 'cd'.repeat(8) + '-01' }) };
      await (await fetch(url + (pick(6) ? '/orders/' : '/none/') + pick(9999), { method: 'POST', headers, body: pick(6) ? '{}' : '{' })).text();
    }
    await app.close();
  });`;

test("a Fastify application's contract passes ten other runs, and fails each change", async () => {
  const cwd = scratch({}, ['fastify']);
  const command = (...args) => startCli(args, { cwd }).done;
  async function logOf(SEED, CHANGE = '') {
    const { code, stderr } = await runScript(APP, { cwd, env: { SEED, CHANGE } });
    expect(code, stderr).toBe(0);
    writeFileSync(join(cwd, `${SEED}.log`), stderr);
    return `${SEED}.log`;
  }
  await command('infer', '--update=c.json', await logOf(1));
  expect(JSON.parse(readFileSync(join(cwd, 'c.json'), 'utf8')).anyOf.map(({ title }) => title)).toEqual([
    'auth',
    'http',
    'job:*',
    'mail',
    'shop',
  ]);
  const others = await Promise.all(Array.from({ length: 10 }, (_, index) => logOf(index + 2)));
  expect((await command('validate', '--schema=c.json', ...others)).stdout).toMatch(/^Valid: .* in 10 files/);
  expect((await command('infer', '--conflicts', ...others)).code).toBe(0);

  for (const [change, words] of Object.entries({
    id: 'orderId: found a string logged by "shop", expected a number',
    email: `email: found a new field, a string logged by "auth", expected only the contract's fields`,
    user: 'user: found a string logged by "mail", expected an object',
  })) {
    const { code, stdout } = await command('validate', '--schema=c.json', await logOf(99, change));
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(`^99.log:\\d+: ${words}; .* npx cologne infer --update c.json 99.log\nFailed`),
    ]);
  }
  expect((await command('infer', '--conflicts', '99.log')).stdout).toMatch(
    /user: found an object from "auth" .* a string from "mail"/,
  );
});
