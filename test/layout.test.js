import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { root } from './support/index.js';

const LAYERS = [
  'support',
  'generated',
  'record',
  'protocol',
  'formatters',
  'loggers',
  'core',
  'platform',
  'extras',
  'tools',
  'entries',
];

const files = readdirSync(join(root, 'src'), { recursive: true }).filter((file) => file.endsWith('.ts'));
const textOf = (file) => readFileSync(join(root, 'src', file), 'utf8');
/** Of each source file, the others that it imports, for types too. */
const imports = new Map(
  files.map((file) => [
    file,
    [...textOf(file).matchAll(/(?:from |import\(|import )'(\..*?)\.js'/g)].map(([, path]) =>
      posix.join(file, '..', `${path}.ts`),
    ),
  ]),
);
const edges = [...imports].flatMap(([from, targets]) => targets.map((to) => [from, to]));
const folder = (file, depth = 1) => file.split('/').slice(0, depth).join('/');
const layer = (file) => LAYERS.indexOf(folder(file));

test('every source file is in a folder of the layout, which CONTRIBUTING shows in this order', () => {
  expect(files.filter((file) => layer(file) < 0)).toEqual([]);
  const shown = readFileSync(join(root, 'CONTRIBUTING.md'), 'utf8').match(/(?<=^ {2})\w+(?=\/)/gm);
  expect(shown).toEqual(LAYERS);
});

test.for([
  ['a folder imports only from those above it', ([from, to]) => layer(to) > layer(from)],
  ['nothing imports an entry', ([, to]) => folder(to) === 'entries'],
  ['the core knows no concrete logger', ([from, to]) => folder(from) === 'core' && folder(to) === 'loggers'],
  [
    'no extra imports another',
    ([from, to]) => folder(from) === 'extras' && folder(to) === 'extras' && folder(from, 2) !== folder(to, 2),
  ],
])('%s', ([, breaks]) => {
  expect(edges.length).toBeGreaterThan(files.length);
  expect(edges.filter(breaks)).toEqual([]);
});

test('no import leads back to its file', () => {
  const done = new Set();
  const circles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) for (const next of imports.get(file)) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});

test('the global symbols are all in one file', () => {
  expect(files.filter((file) => textOf(file).includes("Symbol.for('cologne"))).toEqual(['support/global.ts']);
});
