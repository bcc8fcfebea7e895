import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, scratch } from '../../support/index.js';

const command = (args, cwd = root) =>
  run(process.execPath, [join(root, 'dist/cli.js'), 'conform', ...args], { cwd });

test('logref is held to Core, and meets it', async () => {
  const { code, stdout } = await command(['logref', '--timeout', '60000']);
  expect(stdout).toMatch(/^pass {2}CORE-1 .*\n6 passed, 0 failed, 30 skipped. The provider meets Core.\n$/s);
  expect(code).toBe(0);
});

test('a failed rule gives 1, and the report can be JSON', async () => {
  const { code, stdout } = await command([
    'logref',
    '--rule',
    'core-1,FULL-1',
    '--rule=FULL-3',
    '--format=json',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    results: [
      { id: 'CORE-1', level: 'core', status: 'pass' },
      { id: 'FULL-1', level: 'full', status: 'fail' },
      { id: 'FULL-3', status: 'fail', reason: expect.stringContaining('no such method') },
    ],
  });
  expect(code).toBe(1);
});

test('"cologne" is found where it is not installed', async () => {
  const cwd = scratch();
  rmSync(join(cwd, 'node_modules'), { recursive: true });
  const result = await command(['cologne', '--rule', 'FULL-12'], cwd);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('1 passed'), stderr: '' });
});

test('--help prints the usage', async () => {
  expect(await command(['--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--adapter MODULE'),
  });
});

test.for([
  [[], 'expected one module to check; got 0'],
  [['a', 'b'], 'expected one module to check; got 2'],
  [['./missing.js'], 'cannot find the provider "./missing.js"'],
  [['logref', '--fast'], '--fast'],
  [['logref', '--format', 'xml'], '--format must be text or json'],
  [['logref', '--timeout', '5s'], '--timeout must be a number of milliseconds'],
  [['logref', '--level', 'half'], 'core or full'],
  [['logref', '--rule', 'LIB-1'], 'a rule must be one of'],
])('wrong usage gives 2: %j', async ([args, message]) => {
  expect(await command(args)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
