import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { onlyIn } from 'cologne/secrets';
import { assertValidLog } from 'cologne/testing';
import { validate } from 'cologne/validate';
import fc from 'fast-check';
import pino from 'pino';
import { describe, expect, test } from 'vitest';
import winston from 'winston';
import { fieldsOf, root, scratch, setup } from '../../support/index.js';
import { cli, line, record, startCli } from './support.js';

const logOf = (all) => all.map(line).join('');
const infer = (all) => cli(['infer'], { input: logOf(all) });
const UUID = '0b9e7a52-8c1d-4b6e-9a57-3f2a1c9d8e70';

/** The fields that a provider with `onlyIn` makes of these. */
function guardedBy(contract) {
  const { provider, records } = setup({ redact: [onlyIn(contract)] });
  return ({ _from = 'shop', ...fields }) => {
    provider(_from)('hello', fields);
    return fieldsOf(records.at(-1));
  };
}

/** Infers from `log`, and validates `later` against that. */
async function roundTrip(log, later = log, flags = []) {
  const files = { 'c.json': (await cli(['infer'], { input: log })).stdout, 'a.log': later };
  return cli(['validate', '--schema=c.json', ...flags, 'a.log'], { files });
}

test('inference errs on the closed side', async () => {
  // What a run logged, what a later one may log, and what it may not.
  const cases = [
    [{ card: { last_4: '1', brand: 'a' } }, { card: {} }, { card: { number: '1' } }],
    [{ retry_1: 1 }, {}, { ssn_last_4: 1 }],
    [{ line_1: 'a', line_2: 'a' }, {}, { line_3: 'a' }],
    [{ p50: 1, p95: 1, p99: 1, iso8601: 1 }, {}, { p90: 1 }],
    [{ user_1: 1, user_2: 1, user_3: 1 }, { user_77: 1 }, { phone_1: 1 }],
    [{ order123456: 1 }, { order7: 1 }, { card123456: 1 }],
    [{ s: { 'sku-1': 1, total: 1 } }, { s: { 'sku-2': 1 } }, { s: { 'ssn-last-4': 1 } }],
    [{ s: { 200: 1 } }, { s: { 404: 1 } }, { s: { 'a@example.com': 1 } }],
    [{ s: { [UUID]: { n: 1 } } }, { s: { [UUID.replace('0', 'f')]: {} } }, { s: { [UUID]: { email: 'a' } } }],
    [{ s: { '/a': 1, '2016-01-21': 1 } }, { s: { 'GET /b': 1, '2017-02-03': 1 } }, { s: { pin: 1 } }],
    [{ s: { V1StGXR8_Z5jdHi6BxmyT: 1 } }, { s: { qwertyuiopASDFGHJKLzx: 1 } }, { s: { pin: 1 } }],
    [
      { s: { '+15551234567': 1, '::1': 1 } },
      { s: { 'a-2016-01.csv': 1, 'fe80::2': 1 } },
      { s: { pin_1: 1 } },
    ],
    [{ users: [] }, { users: [1, []] }, { users: [{ email: 'a' }] }],
    [{ user: null }, { user: 'ann' }, { user: { email: 'a' } }],
    [{ user: '[circular]' }, { user: {} }, { user: [[{ email: 'a' }]] }],
    [{ meta: {} }, { meta: {} }, { meta: { last_4: '1' } }],
    [{ meta: {} }, {}, { meta: { 'a@example.com': 1 } }],
    [
      { req: { headers: { host: 'a' }, query: {} } },
      { req: { headers: { referer: 'a' }, query: { page: '1', sort: { by: 'a' } } } },
      { req: { body: {} } },
    ],
    [{ url: '/', query: { page: 1 } }, { query: { page: 'a', q: 'a' } }, { query: 'a' }],
    [{ query: { q: 'a' }, searchParams: {} }, { query: { b: 'a' }, searchParams: { b: 'a' } }, { q: 'a' }],
    [{ query: { sql: 'select 1' } }, {}, { query: { bindings: ['a'] } }],
    [{ query: { age: 5 } }, {}, { query: { email: 'a' } }],
    [
      { responseHeaders: { cookie: '[redacted]' } },
      { responseHeaders: { etag: 'a' } },
      { responseHeaders: { cookie: 'a' } },
    ],
  ];
  const named = (fields, index) => ({ ...fields, _from: `case${String.fromCharCode(97 + index)}` });
  const schema = JSON.parse((await infer(cases.map(([first], index) => named(first, index)))).stdout);
  const stock = new Ajv({ strict: true }).compile(schema);
  for (const passes of [stock, (json) => validate(json, { schema }).valid]) {
    for (const [index, each] of cases.entries()) {
      const verdicts = each.map((fields) => passes(record(named(fields, index))));
      expect(verdicts, JSON.stringify(each)).toEqual([true, true, false]);
    }
  }
});

test('onlyIn shows all that a contract was inferred from, and hides every field that validate calls new', async () => {
  const key = fc.constantFrom('a', 'b', '7', 'id-1', 'n_1', 'n_2', 'n_3', UUID, 'headers', 'query', 'error');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 'a', null, '[redacted]', { name: 'Error', message: 'no', stack: '', code: 1 }),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    ),
  }));
  const all = fc.sample(fc.dictionary(key, value, { maxKeys: 3 }), { seed: 4, numRuns: 300 });
  const nameOf = (index) => `${'ghijklmnopqrstuvwxyz'[index % 20]}${index % 2 ? `:${index}` : ''}`;
  const schema = JSON.parse(
    (await infer(all.map((fields, index) => ({ ...fields, _from: nameOf(index) })))).stdout,
  );
  const guarded = guardedBy(schema);
  /** Copies of a value, each with an email in one more place. */
  const leaks = (given) => {
    if (Array.isArray(given)) return [...given.flatMap(leaks), { email: 'ann@' }].map((item) => [item]);
    if (typeof given !== 'object' || !given) return [{ email: 'ann@' }];
    const inside = Object.entries(given).flatMap(([name, member]) =>
      leaks(member).map((each) => ({ [name]: each })),
    );
    return [{ email: 'ann@' }, ...inside];
  };

  const verdicts = { refused: 0, accepted: 0 };
  for (const [index, fields] of all.entries()) {
    const _from = nameOf(index);
    expect(guarded({ ...fields, _from })).toEqual(fields);
    for (const leak of leaks(fields)) {
      const { valid } = validate(record({ ...leak, _from }), { schema });
      verdicts[valid ? 'accepted' : 'refused']++;
      expect(JSON.stringify(guarded({ ...leak, _from })).includes('ann@'), JSON.stringify(leak)).toBe(valid);
    }
  }
  expect(Math.min(verdicts.refused, verdicts.accepted)).toBeGreaterThan(100);
});

test('infer says which objects it left open', async () => {
  const error = { name: 'Error', message: 'no', stack: '' };
  const { stderr } = await infer([
    { error, req: { headers: {} }, all: [{ 'sku-1': 1 }], card: { last_4: 1 } },
  ]);
  expect(stderr).toBe(`Left open, so that a new key passes there:
  "shop": all[0] takes keys that match /^[A-Za-z]+-\\d+$/
  "shop": error takes any key
  "shop": req.headers takes any key
`);
  expect((await infer([{ a: {}, b: [], c: null }])).stderr).toBe('');
});

describe('with a contract, validate reads what infer reads', () => {
  function written(use) {
    let text = '';
    use({ write: (chunk) => (text += chunk) });
    return text;
  }
  const byPino = (fields) =>
    written((stream) => {
      const log = pino({ name: 'api' }, stream).child({ id: 1 });
      log.info({ id: 2, big: 2n ** 70n }, 'twice the same key');
      log.error({ err: new Error('no'), ...fields }, 'failed');
    });
  const byWinston = (format) => (fields) =>
    [{}, fields]
      .map((more) => format.transform({ level: 'info', message: 'failed', id: 1, ...more }, {}))
      .map((info) => `${info[Symbol.for('message')]}\n`)
      .join('');
  const { combine, json, timestamp } = winston.format;
  const ours = (change) => (fields) => change(logOf([{}, { message: 'failed', ...fields }]));

  test.for([
    ['pino', byPino],
    ['winston', byWinston(combine(timestamp(), json()))],
    ['winston without times', byWinston(json())],
    ['Cologne 1', ours((text) => text.replaceAll('2.0.0', '1.0.0').replace(/"(\d{13})\d{6}"/g, '$1'))],
    ['Cologne 2', ours((text) => text.replace(/"(\d{19})"/g, '$1n'))],
    ['a long integer', ours((text) => text.replaceAll('}', ',"n":12345678901234567890}'))],
  ])('%s', async ([, logWith]) => {
    expect(await roundTrip(logWith({}))).toMatchObject({ code: 0, stdout: 'Valid: 2 records.\n' });
    expect(await roundTrip(logWith({}), `\n${logWith({ email: 'a' })}`)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^a.log:3: email: found a new field.* the message "failed".*\nFailed/),
    });
  });

  test('--skip-non-json skips the same lines, and no damaged record', async () => {
    const log = `banner\n{"id":1}\n"text"\n${line()}`;
    expect((await roundTrip(log, log, ['--skip-non-json'])).stdout).toBe(
      'Valid: 1 record, 3 other lines skipped.\n',
    );
    expect((await roundTrip(log)).code).toBe(1);
    expect((await cli(['validate', '--skip-non-json'], { input: log })).code).toBe(1);
    for (const damaged of ['{"level":"loud","msg":"a"}\n', line().slice(0, 60)])
      expect((await roundTrip(log, log + damaged, ['--skip-non-json'])).code).toBe(1);
  });

  test("a record in today's format is still held to it", async () => {
    const broken = line({ _levelString: 'INFO' }) + line().replace('}', ',"message":"again"}');
    expect((await roundTrip(line(), broken)).stdout).toMatch(
      /^a.log:1: _levelString: found "INFO".*\na.log:2: message: found this key more than once/,
    );
  });
});

describe('a failure', () => {
  const first = [{ orderId: 7, stock: { 'sku-1': { left: 1 } } }];
  const later = [
    {},
    { message: 'placed\n::1', orderId: '7' },
    { message: 'paid', orderId: '8', stock: { 'sku-2': { left: 'a' }, 'sku-3': { left: 'b' } } },
    { _from: 'job:1' },
    { _from: 'job:2' },
  ];
  const UPDATE = 'to accept the change, run: npx cologne infer --update c.json a.log';

  test('gives each change once, with a count and a message', async () => {
    expect((await roundTrip(logOf(first), logOf(later))).stdout).toBe(
      `a.log:2: orderId: found a string logged by "shop", expected a number; 2 records, the first with the message "placed\\n::1"; ${UPDATE}
a.log:3: stock.*.left: found a string logged by "shop", expected a number; 1 record, with the message "paid"; ${UPDATE}
a.log:4: _from: found the new name "job:*", expected one of the contract's names; 2 records, the first with the message "hello"; ${UPDATE}
Failed: 5 records, 4 invalid.
`,
    );
  });

  test.for([
    [0, true],
    [2, true],
    [3, false],
  ])('keeps to --max-errors=%i', async ([max, truncated]) => {
    const { stdout } = await roundTrip(logOf(first), logOf(later), ['--format=json', `--max-errors=${max}`]);
    const errors = [{ records: 2, line: 2 }, { records: 1 }, { records: 2 }].slice(0, max);
    expect(JSON.parse(stdout)).toMatchObject({ errors, truncated, invalid: 4 });
  });

  test('reads the same in a test', async () => {
    const schema = JSON.parse((await infer(first)).stdout);
    expect(() => assertValidLog(later.map(record), { schema })).toThrow(
      /log\.\n {2}record 2: orderId: .*; 2 records, the first with the message "placed.*\n {2}record 3: stock/,
    );
  });
});

test('the summary lists what the run never logged, and passes', async () => {
  const first = logOf([
    { a: 1, user: { id: 1, name: 'a' }, gone: { deep: 1 }, items: [{ sku: 'a' }], by: { 7: { n: 1 } } },
    { _from: 'mail' },
  ]);
  const later = line({ a: 1, user: { id: 1 }, items: [{}], by: { 8: {} } });
  expect(await roundTrip(first, later)).toMatchObject({
    code: 0,
    stdout: `Valid: 1 record.
In the contract, but not logged in this run:
  "mail": no record
  "shop": by.*.n, gone, items[0].sku, user.name
`,
  });
  expect(JSON.parse((await roundTrip(first, later, ['--format=json'])).stdout).unlogged).toEqual([
    { name: 'mail' },
    { name: 'shop', fields: ['by.*.n', 'gone', 'items[0].sku', 'user.name'] },
  ]);
});

describe('a contract that 3.0.0 wrote', () => {
  const fixture = (name) => readFileSync(join(root, `test/fixtures/contract-3.0.0.${name}`), 'utf8');
  const files = { 'c.json': fixture('schema.txt'), 'old.log': fixture('jsonl') };

  test('gives the same verdicts', async () => {
    expect(await cli(['validate', '--schema=c.json', 'old.log'], { files })).toMatchObject({
      code: 0,
      stdout: 'Valid: 6 records.\n',
    });
    const passes = (fields) => validate(record(fields), { schema: JSON.parse(files['c.json']) }).valid;
    const accepted = [
      { note: { a: 1 }, list: [{ a: 1 }], meta: { 7: 1 }, stock: { other: {} } },
      { _from: 'job:2', try_2: true },
    ];
    expect(accepted.map(passes)).toEqual([true, true]);
    expect([{ orderId: '7' }, { email: 'a' }, { password: 'a' }].map(passes)).toEqual([false, false, false]);
  });

  test('serves onlyIn', () => {
    const guarded = guardedBy(JSON.parse(files['c.json']));
    for (const json of files['old.log'].trimEnd().split('\n').map(JSON.parse))
      expect(guarded({ _from: json._from, ...fieldsOf(json) })).toEqual(fieldsOf(json));
    expect(guarded({ email: 'a', user: { name: 'a', email: 'a' } })).toEqual({
      email: '[redacted]',
      user: { name: 'a', email: '[redacted]' },
    });
  });

  test('is left as it is by an update from the same log, and extended by another', async () => {
    const changes = [
      { email: 'a', note: 1, meta: { a: 1 }, req: { headers: { b: 'a' } } },
      { _from: 'worker-1', 80: 1 },
    ];
    const cwd = scratch({ ...files, 'new.log': logOf(changes) });
    const run = (command) => startCli(command.split(' '), { cwd }).done;
    await run('infer --update c.json old.log');
    expect(readFileSync(join(cwd, 'c.json'), 'utf8')).toBe(files['c.json']);
    expect((await run('validate --schema c.json new.log')).code).toBe(1);
    await run('infer --update c.json new.log');
    expect((await run('validate --schema c.json old.log new.log')).stdout).toBe(
      'Valid: 8 records in 2 files.\n',
    );
  });
});

test.for([
  [['validate', '--schema=c.json'], Buffer.from('{\n"title": "caf\xe9" }', 'latin1'), 'line 2 is not UTF-8'],
  [['types', 'c.json'], '{}', 'c.json: it lacks the "$comment"'],
  [['types', 'gone.json'], '{}', 'gone.json: no such file'],
  [['types'], '{}', 'give one contract'],
])('%j names what is wrong with its file', async ([args, content, words]) => {
  expect(await cli(args, { files: { 'c.json': content }, input: line() })).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(words),
  });
});
