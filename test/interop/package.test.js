import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseLines, root, run } from '../support/index.js';
import { outside, succeed } from '../support/packed.js';

const place = outside();
const tool = (name) => join(root, 'node_modules/.bin', name);
const entries = Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).exports)
  .filter((entry) => !entry.endsWith('.json'))
  .map((entry) => `cologne${entry.slice(1)}`);

const TYPED = `
  const memory = new cologne.Loggers.Memory();
  const logger: Logger = { log: (record: LogRecord) => void (record._timestamp satisfies bigint) };
  const co: Cologne = new Cologne({ loggers: [memory, logger, new Loggers.File({ file: 'a', rotate: { daily: true } })] });
  process.logging = cologne;
  cologne('a').child('b', { c: 1 }).warn('x', co.buildLog('y'));
  // @ts-expect-error: not a level
  cologne.addLogger(memory, { level: 'loud' });`;
const NAMED = `import { Cologne, type Logger, Loggers, type LogRecord } from 'cologne';`;
const ALL = entries.map((entry, index) => `import * as entry${index} from '${entry}';`).join('\n');
const FILES = {
  'library.cjs': `process.logging?.('library')('hello %who', { who: 'world' });`,
  'require.cjs': `process.logging = require('cologne'); require('./library.cjs');`,
  'import.mjs': `import cologne from 'cologne'; process.logging = cologne; await import('./library.cjs');`,
  'first.mjs': `import 'cologne/register'; import './library.cjs';`,
  'worker.cjs': `new (require('node:worker_threads').Worker)('./require.cjs');`,
  'both.mjs': `import { createRequire } from 'node:module';
    import * as imported from 'cologne';
    const required = createRequire(import.meta.url)('cologne');
    const { default: provider, ...named } = imported;
    console.log(provider === required, Object.keys(required).filter((key) => named[key] !== required[key]), Object.keys(named).length === Object.keys(required).length);`,
  'caller.cjs': `(process.logging = require('cologne')).configure({ caller: true });\nrequire('cologne/facade').getLogger('a').warn('x');\nrequire('cologne/routing').sequencer('a').start('x');`,
  'app.cts': `import cologne = require('cologne');\n${NAMED}\n${ALL}${TYPED}`,
  'app.mts': `import cologne from 'cologne';\n${NAMED}\n${ALL}${TYPED}`,
  'library.mts': `import type {} from 'cologne/types';
    const log = process.logging?.('x');
    log?.('a %b', { b: 1 });
    log?.debug('lazy', () => ({}));
    // @ts-expect-error: there may be no provider
    process.logging('x');
    // @ts-expect-error: a name is a string
    process.logging?.(1);`,
};

let tarball;
beforeAll(async () => {
  tarball = await place.tarball();
});
afterAll(place.remove);

test('publint and arethetypeswrong find nothing', async () => {
  expect(await succeed(tool('publint'), ['run', tarball, '--strict'])).toContain('All good');
  expect(await succeed(tool('attw'), [tarball, '--no-definitely-typed'])).toContain('No problems found');
});

describe.for(['a tarball', 'a git URL'])('installed from %s', (source) => {
  let cwd;
  const node = (...args) => run(process.execPath, args, { cwd });
  beforeAll(async () => {
    cwd = await place.install(source === 'a tarball' ? tarball : await place.gitUrl(), FILES);
    symlinkSync(join(root, 'node_modules/@types'), join(cwd, 'node_modules/@types'));
  });

  test.for(
    [
      ['require.cjs'],
      ['import.mjs'],
      ['first.mjs'],
      ['worker.cjs'],
      ['--import', 'cologne/register', 'library.cjs'],
      ['--require', 'cologne/register', 'library.cjs'],
    ].map((args) => [args.join(' '), args]),
  )('node %s shows the log of a library', async ([, args]) => {
    expect(parseLines((await node(...args)).stderr)).toMatchObject([
      { _from: 'library', message: 'hello world' },
    ]);
  });

  test('import and require give one object, with the same named exports', async () => {
    expect((await node('both.mjs')).stdout).toBe('true [] true\n');
  });

  test('every entry loads both ways, and the command runs', async () => {
    const source = `for (const entry of ${JSON.stringify(entries)}) require(entry), import(entry); console.log(require('cologne/schema.json').title)`;
    expect(await node('-e', source)).toMatchObject({ code: 0, stdout: 'LogJson\n', stderr: '' });
    expect(await succeed(join(cwd, 'node_modules/.bin/cologne'), ['--version'])).toContain('3.1.0');
  });

  test('the caller is the library, not the facade or a sequence', async () => {
    const callers = parseLines((await node('caller.cjs')).stderr).map((record) => record._caller);
    expect(callers).toMatchObject(
      [2, 3].map((line) => ({ file: expect.stringMatching(/caller\.cjs$/), line })),
    );
  });

  const typeChecks = (...flags) =>
    succeed(
      tool('tsc'),
      ['--strict', '--noEmit', '--types', 'node', '--target', 'es2022', '--lib', 'es2022', ...flags],
      { cwd },
    );

  test('strict TypeScript knows process.logging from cologne/types alone', async () => {
    expect(await typeChecks('--module', 'nodenext', 'library.mts')).toBe('');
  });

  test.for(source === 'a tarball' ? ['node16', 'nodenext', 'preserve'] : ['nodenext'])(
    'strict TypeScript with module %s can call it',
    async (module) => {
      expect(await typeChecks('--module', module, 'app.cts', 'app.mts', 'library.mts')).toBe('');
    },
  );

  if (source !== 'a tarball') return;

  test.for([
    ['require.cjs', 'cjs'],
    ['first.mjs', 'cjs'],
    ['first.mjs', 'esm'],
  ])('%s works bundled into one %s file, away from node_modules', async ([entry, format]) => {
    const outfile = join(cwd, '..', `${entry}.${format === 'esm' ? 'mjs' : 'cjs'}`);
    await build({
      entryPoints: [join(cwd, entry)],
      bundle: true,
      platform: 'node',
      format,
      minify: true,
      outfile,
    });
    expect(parseLines((await node(outfile)).stderr)).toMatchObject([{ message: 'hello world' }]);
  });

  test('a second copy, of another version, leaves the provider and understands its records', async () => {
    const copy = join(cwd, 'nested/node_modules/cologne');
    cpSync(join(cwd, 'node_modules/cologne'), copy, { recursive: true });
    const core = join(copy, 'dist/index.cjs');
    writeFileSync(core, readFileSync(core, 'utf8').replace('"3.1.0"', '"3.9.9"'));
    writeFileSync(
      join(cwd, 'nested/index.cjs'),
      `require('cologne/register'); module.exports = require('cologne');`,
    );
    const { stdout, stderr } = await node(
      '-e',
      `const first = require('cologne'); require('cologne/register');
      const second = require('./nested/index.cjs');
      console.log(first === second, process.logging === first);
      first.log(new second.Cologne({ from: 'second' }).buildLog('x', 3));`,
    );
    expect([stdout, parseLines(stderr)]).toMatchObject(['false true\n', [{ _from: 'second', _level: 3 }]]);
  });
});
