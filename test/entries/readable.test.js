// Whoever steps into the package, or searches it for a message, finds the source's names and words.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseLines, root, run, scratch } from '../support/index.js';

const STACK = `Error.stackTraceLimit = 50;
  cologne('a')('x', { get stack() { return new Error().stack; } });`;
const FILES = {
  'app/app.cjs': `const cologne = require('cologne'); ${STACK}`,
  'app/app.mjs': `import cologne from 'cologne'; ${STACK}`,
  'app/caller.cjs': `process.logging = require('cologne');
    process.logging.configure({ caller: true });
    require('cologne/facade').getLogger('a')('x');`,
};

async function recordOf(file, ...flags) {
  const cwd = scratch(FILES);
  for (const name of ['dist', 'src', 'package.json'])
    cpSync(join(root, name), join(cwd, 'app/node_modules/cologne', name), { recursive: true });
  return parseLines((await run(process.execPath, [...flags, join('app', file)], { cwd })).stderr)[0];
}

test.for(['app.cjs', 'app.mjs'])(
  "the frames of %s have the source's names, and with source maps its files",
  async (file) => {
    expect((await recordOf(file)).stack).toMatch(
      /#keys[\s\S]*Walk\.addFields[\s\S]*readCall[\s\S]*Pipeline\.write/,
    );
    expect((await recordOf(file, '--enable-source-maps')).stack).toContain('cologne/src/record/walk.ts:');
  },
);

test("with source maps, the caller is still the application's line", async () => {
  expect((await recordOf('caller.cjs', '--enable-source-maps'))._caller).toMatchObject({
    file: expect.stringMatching(/caller\.cjs$/),
    line: 3,
  });
});

test('the maps point at files that are shipped, and hold no copy of them', () => {
  const { files } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const maps = readdirSync(join(root, 'dist'))
    .filter((name) => name.endsWith('.map'))
    .map((name) => JSON.parse(readFileSync(join(root, 'dist', name), 'utf8')));
  const folders = new Set(maps.flatMap(({ sources }) => sources.map((source) => source.split('/')[1])));
  expect(files).toEqual(expect.arrayContaining(['src', ...folders]));
  expect([folders.has('src'), maps.some((map) => map.sourcesContent?.some(Boolean))]).toEqual([true, false]);
});

test.for(['index.js', 'index.cjs'])('a message can be found in %s by its words', (name) => {
  expect(readFileSync(join(root, 'dist', name), 'utf8')).toContain(
    'a value logs itself while it is being logged; such calls are dropped',
  );
});
