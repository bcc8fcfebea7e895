// A program that was typed against a release compiles with every later one. Never edit one so that it passes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, scratch } from '../support/index.js';

const PACKAGES = '@opentelemetry @types debug express fastify pino socket.io socket.io-client winston'.split(
  ' ',
);
const FLAGS =
  '--strict --noEmit --skipLibCheck --noImplicitOverride --module nodenext --target es2022 --types node';
const releases = join(root, 'test/fixtures/releases');

/** The programs' files. A `.ts` file is there twice: as an ES module and as CommonJS. */
function programs() {
  const files = { 'module/package.json': '{ "type": "module" }', 'commonjs/package.json': '{}' };
  for (const name of readdirSync(releases, { recursive: true }).filter((path) => /\.[cm]?ts$/.test(path)))
    for (const format of ['module', 'commonjs'])
      files[`${format}/${name}`] = readFileSync(join(releases, name), 'utf8');
  return files;
}

test('the programs of each release compile, but for the lines that are marked as a clash', async () => {
  const files = programs();
  const sources = Object.keys(files).filter((name) => name.endsWith('ts'));
  const marked = sources.flatMap((name) =>
    files[name]
      .split('\n')
      .flatMap((line, index) => (line.endsWith('// clash') ? [`${name}(${index + 1}`] : [])),
  );
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const { stdout } = await run(process.execPath, [tsc, ...FLAGS.split(' '), ...sources], {
    cwd: scratch(files, PACKAGES),
  });
  // An error starts with its file and line; what explains it is indented.
  expect(stdout.match(/^[^\s,]+/gm)?.sort(), stdout).toEqual(marked.sort());
});
