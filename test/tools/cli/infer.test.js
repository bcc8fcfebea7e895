import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { assertValidLog } from 'cologne/testing';
import { validate, validating } from 'cologne/validate';
import fc from 'fast-check';
import { compile } from 'json-schema-to-typescript';
import { expect, test } from 'vitest';
import { scratch, setup } from '../../support/index.js';
import { cli, line, record, startCli } from './support.js';

const logOf = (all) => all.map(line).join('');
const infer = async (all) => (await cli(['infer'], { input: logOf(all) })).stdout;
const error = { name: 'Error', message: 'no', stack: 'Error: no' };
const RUN = [
  {
    orderId: 7,
    user: { name: 'ann-value', tags: ['a-value'] },
    note: null,
    list: [],
    password: '[redacted]',
  },
  { error: { ...error, code: 'E-value' }, stock: { 'sku-12': { left: 1 } }, mixed: 1 },
  { mixed: { a: true }, self: '[circular]', byId: {} },
  { _from: 'job:41', ms: 3 },
  { _from: 'worker-3', 8080: 'open' },
];

test('a contract is the same for any order, holds no value, and is a plain schema with types', async () => {
  const text = await infer(RUN);
  expect(await infer(RUN.toReversed())).toBe(text);
  expect(text).not.toMatch(/-value|sku|41|8080|hello/);
  for (const Engine of [Ajv, Ajv2020]) {
    const passes = new Engine({ strict: true }).compile(JSON.parse(text));
    expect([...RUN, { orderId: '7' }, { email: 'a' }].map((fields) => passes(record(fields)))).toEqual([
      ...RUN.map(() => true),
      false,
      false,
    ]);
  }
  expect(await compile(JSON.parse(text), 'x')).toMatch(
    /export type LogRecord = .*_from\?: "shop";.*orderId\?: number;/s,
  );
});

test('validating holds a running program to a contract', async () => {
  const schema = JSON.parse(await infer(RUN));
  const { provider, errors } = setup({ loggers: [validating({ log() {} }, { schema })] });
  for (const fields of [{ orderId: 1.5 }, { orderId: '7' }, { email: 'a' }])
    provider('shop')('placed', fields);
  expect(errors.map((each) => each.errors[0].message)).toEqual([
    expect.stringMatching(/^orderId: found a string logged by "shop", expected a number/),
    expect.stringMatching(/^email: found a new field/),
  ]);
});

test('a contract does not cry wolf, and says what changed', async () => {
  const schema = JSON.parse(await infer(RUN));
  const messages = (fields) =>
    validate(record(fields), { schema }).errors.map(({ message }) =>
      message.replace(/; to accept.*infer --update.*/, '!'),
    );
  const harmless = [
    {},
    { orderId: 7.5, note: 'text', list: [1], self: {} },
    { error: { ...error, errno: -2, cause: error }, _caller: { file: 'a', line: 1 } },
    { stock: { 'sku-99': { left: 0 } } },
    { orderId: '[redacted]', user: { tags: '[cut: too deep]', '…': '[cut 3 keys]' } },
    { _from: 'job:0b9e7a52-8c1d-4b6e-9a57-3f2a1c9d8e70', ms: 1 },
    { _from: 'worker-12', 443: 'closed' },
  ];
  expect(harmless.flatMap(messages)).toEqual([]);
  expect(
    [
      { orderId: '7' },
      { user: { email: 'a@b.c' } },
      { mixed: { b: 1 } },
      { password: 'x' },
      { _from: 'job:2', ms: 'a' },
      { _from: 'new' },
    ].flatMap(messages),
  ).toEqual([
    'orderId: found a string logged by "shop", expected a number!',
    `user.email: found a new field, a string logged by "shop", expected only the contract's fields!`,
    `mixed.b: found a new field, a number logged by "shop", expected only the contract's fields!`,
    'password: found a string logged by "shop", expected [redacted], as before!',
    'ms: found a string logged by "job:*", expected a number!',
    `_from: found the new name "new", expected one of the contract's names!`,
  ]);
  expect(() => assertValidLog(logOf([{ email: 'a' }]), { schema })).toThrow('a new field');
});

test('the command in a failure accepts the change, and keeps what a person wrote', async () => {
  const cwd = scratch({
    'old.log': logOf(RUN),
    'new.log': logOf([{ orderId: 'a' }, { orderId: 'b', user: { email: 'a' }, free: 1 }]),
  });
  const run = (command) => startCli(command.split(' '), { cwd }).done;
  const read = () => readFileSync(join(cwd, 'c.json'), 'utf8');
  await run('infer --update c.json old.log');
  const first = read();
  await run('infer --update c.json old.log');
  expect(read()).toBe(first);

  const edited = JSON.parse(first);
  const { properties } = edited.anyOf.find(({ title }) => title === 'shop');
  Object.assign(properties.orderId, { description: 'for billing', minimum: 1 });
  Object.assign(properties, { free: {}, ssn: false });
  writeFileSync(join(cwd, 'c.json'), JSON.stringify(edited));
  const { stdout } = await run('validate --schema c.json new.log');
  expect(stdout).toMatch(/^new.log:1: orderId: .*\nnew.log:2: user.email: .*\nFailed: 2 records, 2 invalid/);
  await run(/run: npx cologne (.*)/.exec(stdout)[1]);
  expect((await run('validate --schema c.json old.log new.log')).code).toBe(0);
  const schema = JSON.parse(read());
  expect(read()).toContain('for billing');
  expect(
    [{ orderId: 0 }, { ssn: '[redacted]' }, { free: 'any' }].map(
      (fields) => validate(record(fields), { schema }).valid,
    ),
  ).toEqual([false, false, true]);
});

test('any log passes its own contract, also in a stock validator and after an update', async () => {
  const key = fc.constantFrom('a', 'b', '7', 'a.b', 'id-1', '…', 'anyOf', 'type', 'x-y');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 'a', null, true, '[redacted]', '[circular]', error),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value'), { maxKeys: 2 }),
    ),
  }));
  const all = fc
    .sample(fc.dictionary(key, value, { maxKeys: 3 }), { seed: 9, numRuns: 300 })
    .map((fields, index) => ({ ...fields, _from: `n${'abcdefghijklmnopqrst'[index % 20]}` }));
  expect(await infer(all.toReversed())).toBe(await infer(all));
  const cwd = scratch({ a: logOf(all.slice(0, 100)), b: logOf(all.slice(100)) });
  for (const file of ['a', 'b']) await startCli(['infer', '--update=c', file], { cwd }).done;
  const passes = new Ajv({ strict: true }).compile(JSON.parse(readFileSync(join(cwd, 'c'), 'utf8')));
  expect(
    all
      .map(record)
      .filter((each) => !passes(each))
      .slice(0, 3),
  ).toEqual([]);
  expect((await startCli(['validate', '--schema=c', 'a', 'b'], { cwd }).done).stdout).toBe(
    'Valid: 300 records in 2 files.\n',
  );
});

test('--conflicts lists each clash with its places, in the logs of any logger', async () => {
  const pino =
    '{"level":30,"time":1453355436505,"name":"db","user":{"id":1},"n":1.5,"http.method":"GET","msg":"a"}\n';
  const files = {
    a: logOf([
      { user: 'ann', n: 1, http: 2, tags: [1] },
      { user: null, n: '[redacted]', tags: ['a'] },
    ]),
    b: `banner\n${pino}`,
  };
  expect(await cli(['infer', '--conflicts', 'a', 'b'], { files })).toMatchObject({
    code: 1,
    stdout: `b:2: http: found a number from "shop" at a:1 and an object from "db" at b:2, expected one type
a:2: tags[]: found a number from "shop" at a:1 and a string from "shop" at a:2, expected one type
b:2: user: found a string from "shop" at a:1 and an object from "db" at b:2, expected one type
Failed: 3 records in 2 files, 3 fields with clashing types, 1 other line skipped.
`,
  });
  expect(
    JSON.parse((await cli(['infer', '--conflicts', '--format=json', 'b'], { files })).stdout),
  ).toMatchObject({ valid: true, conflicts: 0 });
  expect((await cli(['infer', '--conflicts', '--format=github', 'a'], { files })).stdout).toMatch(
    /^::error file=a,line=2,title=cologne infer::/,
  );
});

test('too many fields, no records and a foreign schema each get a message and no schema', async () => {
  const word = (n) => `k${n.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}`;
  const many = logOf(Array.from({ length: 10_000 }, (_, n) => ({ [word(n)]: 1 })));
  expect(await cli(['infer'], { input: many })).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('more than 10,000 fields'),
  });
  expect(await cli(['infer'], { input: 'text\n' })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('no records'),
  });
  expect(await cli(['infer', '--update=a'], { files: { a: '{}' }, input: line() })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--update a: it lacks'),
  });
});
