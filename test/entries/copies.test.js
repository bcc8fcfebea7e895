// A program may hold several copies of our modules: of both formats, of several entries, and of two installations.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseLines, root, run, scratch } from '../support/index.js';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Runs a module that has `copies`: the core and Cobalt by `import`, by `require`, and from another version. */
function runWithCopies(source, env) {
  const cwd = scratch({
    'nested/index.cjs': "module.exports = [require('cologne'), require('cologne/cobalt').Cobalt];",
    'app.mjs': `import { createRequire } from 'node:module';
      import imported from 'cologne';
      import { Cobalt } from 'cologne/cobalt';
      const require = createRequire(import.meta.url);
      const copies = [[imported, Cobalt], [require('cologne'), require('cologne/cobalt').Cobalt], require('./nested/index.cjs')];
      ${source}`,
  });
  const other = join(cwd, 'nested/node_modules/cologne');
  cpSync(join(root, 'package.json'), join(other, 'package.json'));
  for (const name of readdirSync(join(root, 'dist')).filter((file) => file.endsWith('.cjs'))) {
    cpSync(join(root, 'dist', name), join(other, 'dist', name));
    const text = readFileSync(join(other, 'dist', name), 'utf8');
    writeFileSync(join(other, 'dist', name), text.replaceAll(`"${version}"`, '"9.9.9"'));
  }
  return run(process.execPath, ['app.mjs'], { cwd, env });
}

test('both formats have one provider, and another version has its own', async () => {
  const { stdout } = await runWithCopies(
    'console.log(copies.map(([cologne]) => cologne === imported).join())',
  );
  expect(stdout).toBe('true,true,false\n');
});

test('they have one clock, so no timestamp runs backwards', async () => {
  const { stdout, stderr } = await runWithCopies(`
    const times = [];
    const loggers = [{ log: (record) => void times.push(record._timestamp) }];
    const logs = copies.flatMap(([cologne, Cobalt]) => {
      const console = new Cobalt.Console({ loggers });
      return [cologne.create({ loggers })('a'), (message) => console.info(message)];
    });
    for (let round = 0; round < 3000; round++) for (const log of logs) log('x');
    console.log(times.length, times.filter((time, index) => time < times[index - 1]).length);`);
  expect([stdout, stderr]).toEqual(['18000 0\n', '']);
});

test('a wrong variable is reported once, and a complaint of any copy is JSON among JSON lines', async () => {
  const { stderr } = await runWithCopies(
    `imported.configure({ loggers: [new imported.Loggers.Stream({ stream: 'stderr' })] });
    require('cologne/routing').toLogger(() => { throw new Error('broken'); }).log({ _level: 6 });`,
    { COLOGNE_LEVEL: 'loud' },
  );
  expect(parseLines(stderr).map(({ message }) => message)).toEqual([
    expect.stringContaining('COLOGNE_LEVEL'),
    expect.stringContaining('broken'),
  ]);
});
