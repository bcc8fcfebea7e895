import { symlinkSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { processFields } from 'cologne/process';
import { expect, test } from 'vitest';
import { fieldsOf, run, scratch, setup } from '../../support/index.js';

test('gives host, pid and version, and each record an id of its own', () => {
  const { log, records } = setup({
    fields: processFields({ id: true, version: '1.2.3', extra: { service: 'shop' } }),
  });
  log('a');
  log('b');
  expect(fieldsOf(records[0])).toEqual({
    _id: expect.stringMatching(/^[\da-f-]{36}$/),
    host: hostname(),
    pid: process.pid,
    version: '1.2.3',
    service: 'shop',
  });
  expect(records[1]._id).not.toBe(records[0]._id);
});

test('each field can be left out, and a wrong option is refused', () => {
  expect(processFields({ host: false, pid: false, version: false })).toEqual({});
  expect(() => processFields({ version: 1 })).toThrow('option "version"');
});

const script = (options = '') => `console.log(require('cologne/process').processFields(${options}).version)`;
const manifest = (version) => JSON.stringify({ name: 'app', version });

test.for([
  [
    'above the script',
    { 'package.json': manifest('1.0.0'), 'dist/package.json': '{"type":"commonjs"}' },
    'dist/main.js',
    '1.0.0',
  ],
  ['saved with a byte order mark', { 'package.json': `\ufeff${manifest('1.0.0')}` }, 'main.cjs', '1.0.0'],
  [
    'of the project, not of its tool',
    { 'package.json': manifest('1.0.0'), 'node_modules/tool/package.json': manifest('9.0.0') },
    'node_modules/tool/main.js',
    '1.0.0',
  ],
  [
    'of a globally installed command',
    { 'node_modules/tool/package.json': manifest('9.0.0') },
    'node_modules/tool/main.js',
    '9.0.0',
  ],
  [
    'of the application, not of its workspace',
    { 'package.json': manifest('1.0.0'), 'app/package.json': manifest() },
    'app/main.js',
    'undefined',
  ],
])('the version is in the package.json %s', async ([, files, main, version]) => {
  const folder = scratch({ ...files, [main]: script() });
  const link = join(scratch(), 'command');
  symlinkSync(join(folder, main), link);
  expect((await run(process.execPath, [link], { cwd: tmpdir() })).stdout).toBe(`${version}\n`);
});

test('with no script the working directory counts, and true insists on a version', async () => {
  const evaluate = (version) =>
    run(process.execPath, ['-e', script('{ version: true }')], {
      cwd: scratch({ 'package.json': manifest(version) }),
    });
  expect((await evaluate('2.0.0')).stdout).toBe('2.0.0\n');
  expect((await evaluate()).stderr).toContain('found no package.json with a version');
});
