import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, scratch } from '../../support/index.js';
import { CLI, cli, line } from './support.js';

test('--version prints the version of the package', async () => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  expect(await cli(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` });
});

test('--help lists the commands, and each has a help of its own', async () => {
  const { code, stdout } = await cli(['--help']);
  expect(code).toBe(0);
  for (const name of ['validate', 'pretty', 'convert', 'conform', 'infer', 'types']) {
    expect(stdout).toContain(`\n  ${name} `);
    expect((await cli([name, '-h'])).stdout).toMatch(`Usage: cologne ${name} `);
  }
  expect((await cli(['help', 'pretty'])).stdout).toMatch('Usage: cologne pretty ');
});

test.for([
  [[], 'Usage: cologne <command>'],
  [['valdate'], 'unknown command "valdate"; expected validate, pretty, convert, conform'],
  [['validate', '--shema', 'x'], 'unknown option --shema\nSee "cologne validate --help".'],
  [['validate', '--schema'], 'argument missing'],
  [['validate', '--format', 'toString'], '--format must be text, json or github'],
  [['validate', '--max-errors', 'few'], '--max-errors must be a whole number, or all'],
  [['convert', '--max-size', '0'], '--max-size must be a whole number from 1'],
  [['pretty', '--level', 'loud'], '--level must be emerg, alert'],
  [['pretty', '--since', '2016-02-30'], '--since must be an age'],
  [['pretty', '--since', '01/02/2016'], '--since must be an age'],
  [['pretty', '--format', 'json'], '--format must be a string with tokens'],
])('wrong usage exits with 2: %j', async ([args, words]) => {
  expect(await cli(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(words) });
});

test('conform runs the kit', async () => {
  const { code, stdout } = await cli(['conform', 'cologne', '--rule', 'CORE-1']);
  expect([code, stdout]).toEqual([0, expect.stringContaining('CORE-1')]);
});

test('only validate loads Ajv', async () => {
  const cwd = scratch({
    'spy.cjs': `process.on('exit', () => console.error(Object.keys(require.cache).some((path) => /ajv/.test(path))));`,
  });
  const loadsAjv = async (command) =>
    (await run(process.execPath, ['-r', './spy.cjs', CLI, command], { cwd, input: line() })).stderr.trim();
  expect(await Promise.all(['validate', 'pretty', 'convert'].map(loadsAjv))).toEqual([
    'true',
    'false',
    'false',
  ]);
});

test.runIf(existsSync('/dev/full'))('a full disk is an error, not a shorter output', async () => {
  const full = openSync('/dev/full', 'w');
  const result = await cli(['convert'], { input: line(), stdio: ['pipe', full, 'pipe'] });
  closeSync(full);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('no space left on device') });
});
