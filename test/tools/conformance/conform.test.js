import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { conform, formatReport } from 'cologne/conformance';
import { describe, expect, test } from 'vitest';
import { root, run, scratch } from '../../support/index.js';

/** A Core provider that prints. `extra` runs at the start of each call. */
const printing = (extra = '') => `(name) => (message, context = {}) => {
  ${extra};
  console.log(name, message.replace(/%([^ ]+)/g, (all, key) => context[key] ?? all));
}`;
const statuses = ({ results }) => Object.fromEntries(results.map(({ id, status }) => [id, status]));
const timeout = 60_000;

describe('a provider that misbehaves in one rule fails that rule and no more', () => {
  test.for([
    ['throws', 'throw new RangeError("no")', 'threw RangeError: no'],
    ['throws no Error', 'throw null', 'threw null'],
    ['throws later', 'setTimeout(() => { throw new Error("late") })', 'threw Error: late'],
    ['rejects', 'Promise.reject(new Error("late"))', 'threw Error: late'],
    ['exits with 0', 'process.exit(0)', 'ended the process with exit code 0'],
    ['is killed', 'process.kill(process.pid, "SIGKILL")', 'ended the process with SIGKILL'],
    ['prints without end', 'for (;;) console.log("x".repeat(1e5))', 'printed more than 64 MB'],
    ['loops', 'for (;;);', 'did not finish within 5000 ms', 5000],
  ])('when it %s', async ([, fault, reason, limit = timeout]) => {
    const cwd = scratch({ 'p.cjs': `module.exports = ${printing(`if (context.url) { ${fault} }`)}` });
    const report = await conform('./p.cjs', { cwd, rules: ['CORE-3', 'CORE-4', 'CORE-5'], timeout: limit });
    expect(statuses(report)).toEqual({ 'CORE-3': 'pass', 'CORE-4': 'fail', 'CORE-5': 'pass' });
    expect(report.results[1].reason).toBe(`log('fetching %url now', { url: '/cart' }): ${reason}`);
    expect(report).toMatchObject({ ok: false, meets: null });
  });
});

test.for([
  ['throws', 'throw new Error("no")', 'loading the provider: threw Error: no'],
  ['exports no function', 'module.exports = { a: 1 }', 'its default export is { a: 1 }; expected a function'],
])('a module that %s fails CORE-1, and the rest is skipped', async ([, source, reason]) => {
  const report = await conform('./p.cjs', { cwd: scratch({ 'p.cjs': source }), timeout });
  expect(report).toMatchObject({ ok: false, meets: null });
  expect(report.results[0]).toMatchObject({ id: 'CORE-1', reason: expect.stringContaining(reason) });
  expect(new Set(report.results.slice(1).map(({ status }) => status))).toEqual(new Set(['skip']));
});

describe('modules', () => {
  const esm = `export default ${printing()}`;
  const manifest = JSON.stringify({ name: 'modern', type: 'module', exports: { import: './lib/p.js' } });
  test.for([
    ['a file without ./', 'p.mjs', { 'p.mjs': esm }],
    ['a file without its ending', './odd #1/p', { 'odd #1/p.js': `module.exports = ${printing()}` }],
    [
      'compiled CommonJS',
      './p.cjs',
      { 'p.cjs': `exports.__esModule = true; exports.default = ${printing()}` },
    ],
    ['the folder of a package', '.', { 'package.json': manifest, 'lib/p.js': esm }],
    [
      'a package that is only for import',
      'modern',
      { 'node_modules/modern/package.json': manifest, 'node_modules/modern/lib/p.js': esm },
    ],
    ['a file URL', (cwd) => pathToFileURL(join(cwd, 'p.mjs')), { 'p.mjs': esm }],
  ])('%s is found', async ([, module, files]) => {
    const cwd = scratch(files);
    const given = typeof module === 'function' ? module(cwd) : module;
    expect(statuses(await conform(given, { cwd, rules: ['CORE-3'], timeout }))).toEqual({ 'CORE-3': 'pass' });
  });
});

describe('adapters', () => {
  test('records can be printed as JSON lines, where REC-3 does not apply', async () => {
    const cwd = scratch({
      'adapter.cjs': `module.exports = { setup: (provider) => provider.setLevel('debug') }`,
    });
    const rules = ['CORE-3', 'FULL-2', 'FULL-5', 'FULL-9', 'REC-3', 'REC-4', 'REC-6'];
    const report = await conform('cologne', { cwd, adapter: './adapter.cjs', rules, timeout });
    expect(report.results.filter(({ status }) => status !== 'pass')).toMatchObject([
      { id: 'REC-3', status: 'skip' },
    ]);
  });

  test('flush is awaited, and write takes text and bytes', async () => {
    const cwd = scratch({
      'p.mjs': `const provider = (name) => (message) => provider.held.push(name + ' ' + message + '\\n');
        provider.held = [];
        export default provider;`,
      'adapter.mjs': `let write, count = 0;
        export const setup = (provider, given) => { write = given; };
        export async function flush(provider) {
          await new Promise((resolve) => setTimeout(resolve, 20));
          write(...provider.held.splice(0).map((line) => (count++ % 2 ? line : Buffer.from(line))));
        }`,
    });
    const options = { cwd, rules: ['CORE-3'], timeout };
    expect((await conform('./p.mjs', { ...options, adapter: './adapter.mjs' })).ok).toBe(true);
    expect((await conform('./p.mjs', options)).results[0].reason).toContain(
      'does the provider need an adapter?',
    );
  });
});

test('the environment of the application does not sway the result', async () => {
  const cwd = scratch(
    {
      'main.mjs': `import { conform } from 'cologne/conformance';
      console.log((await conform('cologne', { rules: ['FULL-3'], timeout: ${timeout} })).ok);
      console.log((await conform('logref', { rules: ['CORE-2'], timeout: ${timeout} })).ok);`,
    },
    ['logref'],
  );
  const env = { COLOGNE_LEVEL: 'off', NODE_OPTIONS: '--require cologne/register' };
  expect(await run(process.execPath, ['main.mjs'], { cwd, env })).toMatchObject({ stdout: 'true\ntrue\n' });
});

test('level core leaves the rules of Full out', async () => {
  const report = await conform('cologne', { cwd: root, level: 'core', timeout });
  expect(report).toMatchObject({ ok: true, level: 'core', meets: 'core' });
  expect(formatReport(report)).toMatch(
    /only Core was asked for\n\n6 passed, 0 failed, 30 skipped. The provider meets Core.$/,
  );
});

test("a provider's text cannot forge a line of the report", async () => {
  const cwd = scratch({ 'p.cjs': `module.exports = () => { throw new Error('a\\npass  CORE-9\\x1b[2J') }` });
  const text = formatReport(await conform('./p.cjs', { cwd, rules: ['CORE-1'], timeout }));
  expect(text).toContain(String.raw`threw Error: a\npass  CORE-9\u001b[2J`);
});

test.for([
  [() => {}, {}, 'the provider to check must be the name, path or file URL of a module'],
  ['no-such-package', {}, 'cannot find the provider "no-such-package"'],
  ['cologne', { adapter: './missing.js' }, 'cannot find the adapter "./missing.js"'],
  ['cologne', { adapter: './empty.mjs' }, 'loading the adapter: it exports no setup() function'],
  ['cologne', { rules: ['FULL-99'] }, 'a rule must be one of CORE-1, '],
  ['cologne', { rules: [] }, 'one or more rule ids'],
  ['cologne', { level: 'half' }, 'option "level" of conform must be core or full'],
])('wrong usage is refused: %s %j', async ([module, options, message]) => {
  await expect(conform(module, { cwd: scratch({ 'empty.mjs': '' }), ...options })).rejects.toThrow(message);
});

test('a copy of the published files runs the kit under import and require', async () => {
  const use = `.conform('cologne', { rules: ['FULL-2'], timeout: ${timeout} }).then(({ ok }) => console.log(ok))`;
  const cwd = scratch(
    {
      'a b/main.cjs': `require('cologne/conformance')${use}`,
      'a b/main.mjs': `(await import('cologne/conformance'))${use}`,
    },
    ['ajv', 'ajv-formats'],
  );
  const target = join(cwd, 'a b/node_modules/cologne');
  const { files } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const name of [...files, 'package.json'])
    cpSync(join(root, name), join(target, name), { recursive: true });
  for (const file of ['main.cjs', 'main.mjs'])
    expect(await run(process.execPath, [file], { cwd: join(cwd, 'a b') })).toMatchObject({
      stdout: 'true\n',
      stderr: '',
    });
});

test('require gives the same report as import', async () => {
  const required = createRequire(import.meta.url)('cologne/conformance');
  const options = { rules: ['CORE-1', 'CALL-1', 'FULL-27'] };
  expect(await required.conform('cologne', options)).toEqual(await conform('cologne', options));
});
