import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratch } from '../../support/index.js';
import { line, startCli } from './support.js';

const error = { name: 'Error', message: 'no', stack: '' };
const BASE = [{ id: 1, user: { id: 1 }, note: null, list: [], password: '[redacted]', cause: { code: 1 } }];

/** Two branches each update the contract from a log of their own, and git merges them into c.json. */
async function merged(ours, theirs, { style = [], edit = (text) => text } = {}) {
  const logs = Object.entries({ base: BASE, ours, theirs }).map(([name, all]) => [
    `${name}.log`,
    all.map(line).join(''),
  ]);
  const cwd = scratch(Object.fromEntries(logs));
  const path = (name) => join(cwd, name);
  const cologne = (command) => startCli(command.split(' '), { cwd }).done;
  const read = (name = 'c.json') => readFileSync(path(name), 'utf8');
  await cologne('infer --update base base.log');
  for (const side of ['ours', 'theirs']) {
    copyFileSync(path('base'), path(side));
    await cologne(`infer --update ${side} ${side}.log`);
    writeFileSync(path(side), edit(read(side), side));
  }
  const { stdout } = await run('git', ['merge-file', '-p', ...style, 'ours', 'base', 'theirs'], { cwd });
  expect(stdout).toContain('<<<<<<<');
  writeFileSync(path('c.json'), stdout);
  return { cologne, read, write: (text) => writeFileSync(path('c.json'), text) };
}

test.for([
  ['neighbouring fields', [{ a: 1 }], [{ b: 'a' }], []],
  ['nested fields', [{ user: { x: 1 } }], [{ user: { y: { z: [] } } }], ['--diff3']],
  ['new names', [{ _from: 'x', a: 1 }], [{ _from: 'y:1', a: 1 }], ['--marker-size=12']],
  ['the same new name', [{ _from: 'x', a: 1 }], [{ _from: 'x', b: { 7: 1 } }], []],
  [
    'new types',
    [{ id: 'a', note: 1, password: 1 }],
    [{ id: { a: 1 }, note: [true], password: 'a' }],
    ['--diff3'],
  ],
  [
    'a type and none',
    [{ a: null, b: [], c: null, d: error }],
    [{ a: 1, b: [{ c: 1 }], c: '[circular]', d: {} }],
    [],
  ],
])('--update keeps both sides of a conflict over %s', async ([, ours, theirs, style]) => {
  const { cologne, read } = await merged(ours, theirs, { style });
  expect(await cologne('infer --update c.json')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Kept both sides'),
  });
  await cologne('infer --update ours theirs.log');
  expect(JSON.parse(read())).toEqual(JSON.parse(read('ours')));
});

test('the other commands say what to run, which also takes a log and a file from Windows', async () => {
  const { cologne, read, write } = await merged([{ a: 1 }], [{ b: 1 }]);
  write(`\ufeff${read().replaceAll('\n', '\r\n')}`);
  for (const command of ['validate --schema c.json ours.log', 'types c.json']) {
    expect(await cologne(command)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(
        'conflict markers; to keep both sides, run: npx cologne infer --update c.json\n',
      ),
    });
  }
  await cologne('infer --update c.json base.log');
  expect((await cologne('validate --schema c.json base.log ours.log theirs.log')).stdout).toBe(
    'Valid: 3 records in 3 files.\n',
  );
});

test.for([
  [
    'two rules',
    (side) => `{ "type": "number", "minimum": ${side.length} }`,
    'disagree on "minimum" of shop/a',
  ],
  ['a ban', (side) => (side === 'ours' ? 'false' : '{ "type": "number" }'), 'disagree on shop/a'],
  ['a key that is there twice', (side) => `{}, "id": { "title": "${side}" }`, 'git checkout --ours c.json'],
  ['broken JSON', (side) => side, 'git checkout --ours c.json'],
])('a conflict that needs a person leaves the file alone: %s', async ([, rule, words]) => {
  const edit = (text, side) => text.replace('"a": { "type": "number" }', `"a": ${rule(side)}`);
  const { cologne, read } = await merged([{ a: 1 }], [{ a: 1 }], { edit });
  const before = read();
  expect(await cologne('infer --update c.json')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(words),
  });
  expect(read()).toBe(before);
});
