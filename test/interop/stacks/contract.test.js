// The three uses of a contract, with real test runners and a real server.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf } from '../../support/docs.js';
import { parseLines, root, run, runScript, scratch } from '../../support/index.js';
import { startCli } from '../../tools/cli/support.js';

const fromManual = (name) => ({
  [name]: blocksOf('docs/validation.md').find(({ note }) => note === `file=${name}`).code,
});

const SUITE = (name) => `
  const log = process.logging('${name}');
  log('loading');
  cologne.configure({ level: 'error', loggers: [new cologne.Loggers.Memory()] });
  test('debug', () => log.debug('debug', { id: 1 }));
  test('captured', () => {
    const logs = capture(() => log('captured', process.env.CHANGE ? { email: 'a' } : {}));
    expect(logs.records).toHaveLength(1);
  });
  test('later', () => log.debug('later'));
  afterAll(() => log('done'));`;
const VITEST = {
  files: { ...fromManual('logs.setup.mjs'), ...fromManual('vitest.config.mjs') },
  ending: 'mjs',
  head: `import cologne from 'cologne'; import { capture } from 'cologne/testing';
    import { afterAll, expect, test } from 'vitest';`,
};
const JEST = {
  files: {
    ...fromManual('logs.setup.cjs'),
    'jest.config.json': '{ "setupFilesAfterEnv": ["./logs.setup.cjs"] }',
  },
  ending: 'cjs',
  head: "const cologne = require('cologne'); const { capture } = require('cologne/testing');",
};
const vitest = join(root, 'node_modules/vitest/vitest.mjs');
const jest = join(import.meta.dirname, 'node_modules/jest/bin/jest.js');

test.for([
  ['vitest', VITEST, [vitest, 'run', '--maxWorkers=2']],
  ['vitest in threads', VITEST, [vitest, 'run', '--pool=threads']],
  ['Jest', JEST, [jest, '--no-watchman', '--no-cache', '--maxWorkers=2']],
  ['Jest in one process', JEST, [jest, '--no-watchman', '--runInBand']],
])(
  "the manual's set-up file gets every record of %s to the check",
  async ([, { files, ending, head }, args]) => {
    const suites = ['a', 'b'].map((name) => [`${name}.test.${ending}`, head + SUITE(name)]);
    const cwd = scratch({ 'package.json': '{}', ...files, ...Object.fromEntries(suites) }, [
      'vitest',
      'ajv',
      'ajv-formats',
    ]);
    // The runners would transform a linked package as if it were the project's own code.
    rmSync(join(cwd, 'node_modules/cologne'));
    for (const name of ['dist', 'schema', 'package.json'])
      cpSync(join(root, name), join(cwd, 'node_modules/cologne', name), { recursive: true });
    const cologne = (command) => startCli(command.split(' '), { cwd }).done;
    async function runTests(env) {
      rmSync(join(cwd, 'test.log'), { force: true });
      const { code, stdout, stderr } = await run(process.execPath, args, { cwd, env });
      expect(code, stdout + stderr).toBe(0);
      return parseLines(readFileSync(join(cwd, 'test.log'), 'utf8'));
    }

    const records = await runTests();
    for (const name of ['a', 'b']) {
      const messages = records.filter(({ _from }) => _from === name).map(({ message }) => message);
      expect(messages).toEqual(['loading', 'debug', 'captured', 'later', 'done']);
    }
    await cologne('infer --update c.json test.log');
    await runTests({ CHANGE: '1' });
    expect(await cologne('validate --schema c.json test.log')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/email: found a new field.*the message "captured"/),
    });
  },
);

const SHOP = `
  process.logging = cologne;
  const { randomUUID } = require('node:crypto');
  const express = require('express');
  const { expressRequestLog } = require('cologne/http');
  const { onlyIn, secrets } = require('cologne/secrets');
  const { SEED, STAGE } = process.env;
  cologne.configure({ redact: STAGE === 'production' ? [...secrets, onlyIn(require('./c.json'))] : secrets });

  const log = cologne('shop');
  const app = express().use(expressRequestLog()).use(express.json());
  app.get('/search', ({ headers, query }, response) => {
    log('searching', { req: { headers, query }, hits: [] });
    response.json([]);
  });
  app.post('/orders', ({ body }, response) => {
    log.child('job:' + randomUUID())('reserved', { stock: body.stock });
    log('paid by %card.brand', { card: { last_4: '4242', brand: 'visa' }, coupon: null });
    response.json({});
  });
  app.get('/receipt', () => require('node:fs').promises.readFile('gone'));
  // No test takes this path.
  app.post('/refunds', ({ body: { email } }, response) => {
    log('refund for %email', { email, card: { last_4: '4242', holder: email }, hits: [{ email }], coupon: { email } });
    log.child({ email })('bound');
    log.child('job:' + randomUUID())('released', { stock: { 'sku-1': { count: 1, email }, email } });
    cologne.withContext({ customer: { email } }, () => cologne('mailer')('sent to %to', { to: email }));
    response.json({});
  });
  app.use((error, request, response, next) => {
    log.error('failed', error);
    response.status(500).end();
  });

  const server = app.listen(0, '127.0.0.1', async () => {
    const seed = Number(SEED);
    const headers = {
      'content-type': 'application/json',
      ['x-client-' + 'abcdefghijklm'[seed]]: 'a',
      ...[{}, { referer: 'http://a/' }, { cookie: 'a=b', dnt: '1' }][seed % 3],
    };
    const ask = async (path, body) => {
      const options = { headers, ...(body && { method: 'POST', body: JSON.stringify(body) }) };
      await (await fetch('http://127.0.0.1:' + server.address().port + path, options)).text();
    };
    await ask('/search' + ['', '?page=' + seed, '?tag=a&tag=b', '?utm_source=a&q' + seed][seed % 4]);
    await ask('/orders', { stock: { ['sku-' + seed * 37]: { count: seed } } });
    await ask('/receipt');
    if (seed % 2) await ask('/unknown/' + seed);
    if (STAGE) await ask('/refunds', { email: 'ann@example.com' });
    server.close();
    server.closeAllConnections();
  });`;

test("an Express shop's contract passes other clients, and keeps an untested email out of the log", async () => {
  const cwd = scratch({}, ['express']);
  const cologne = (...args) => startCli(args, { cwd }).done;
  async function logOf(SEED, STAGE = '') {
    const { code, stderr } = await runScript(SHOP, { cwd, env: { SEED, STAGE } });
    expect(code, stderr).toBe(0);
    writeFileSync(join(cwd, `${SEED}.log`), stderr);
    return stderr;
  }
  await logOf(0);
  await cologne('infer', '--update=c.json', '0.log');
  const seeds = Array.from({ length: 10 }, (_, index) => index + 1);
  for (const seed of seeds) await logOf(seed);
  expect(await cologne('validate', '--schema=c.json', ...seeds.map((seed) => `${seed}.log`))).toMatchObject({
    code: 0,
    stdout: 'Valid: 75 records in 10 files.\n',
  });

  const unguarded = await logOf(11, 'unguarded');
  expect(unguarded).toContain('ann@example.com');
  const guarded = await logOf(11, 'production');
  expect(guarded).not.toContain('ann@');
  // What the contract lists is as it is without the guard.
  const recordWith = (log, start) => parseLines(log).find(({ message }) => message.startsWith(start));
  expect(recordWith(guarded, 'refund')).toMatchObject({
    message: 'refund for [redacted]',
    card: { last_4: '4242' },
  });
  expect(recordWith(guarded, 'reserved').stock).toEqual({ 'sku-407': { count: 11 } });
  expect(recordWith(guarded, 'searching').req.query).toEqual(recordWith(unguarded, 'searching').req.query);
  expect(recordWith(guarded, 'failed').error).toMatchObject({ code: 'ENOENT', path: 'gone' });
});

test('the demo shows the three uses', async () => {
  const { code, stdout } = await run(process.execPath, ['examples/contract/demo.cjs']);
  const [, ci, editor, production] = stdout.split(/^\d\. /m);
  expect(code).toBe(0);
  expect(ci).toMatch(/email: found a new field.*order: found a string.*Failed: 1 record/s);
  expect(editor.match(/error TS\d+/g)).toHaveLength(1);
  expect(editor).toContain("Types of property 'order' are incompatible");
  expect(production).toMatch(/order placed.*email.*\[redacted\]/);
  expect(stdout).not.toContain('ann@');
});
