import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { conform } from 'cologne/conformance';
import { expect, test } from 'vitest';
import { blocksOf } from '../support/docs.js';
import { root, scratch } from '../support/index.js';

const read = (file) => readFileSync(join(root, file), 'utf8');

/** The rows of the page's table on logref: the ids, with ranges spelt out, and the result. */
function documented() {
  const section = read('docs/providers.md').split('## What logref meets')[1];
  return [...section.matchAll(/^\| ([A-Z]+-\d.*?) *\| (\w+) *\| (.*?) *\|$/gm)].flatMap(
    ([, ids, status, why]) =>
      [...ids.matchAll(/([A-Z]+)-(\d+)(?: to \1-(\d+))?/g)].flatMap(([, group, first, last = first]) =>
        Array.from({ length: last - first + 1 }, (_, index) => [
          `${group}-${+first + index}`,
          `${status}: ${why}`,
        ]),
      ),
  );
}

const FAILURES = [
  [/: threw /, 'throws'],
  [/did not finish|ended the process/, 'loops without end'],
  [/no such method/, 'lacks the method'],
  [/gave the text/, 'prints text, not a record'],
  [/^provider\.spec/, 'has no `spec`'],
];

test('docs/providers.md says what logref 0.2.1 meets', async () => {
  expect(JSON.parse(read('node_modules/logref/package.json')).version).toBe('0.2.1');
  const { code } = blocksOf('docs/providers.md').find(({ note }) => note === 'file=logref-adapter.mjs');
  const cwd = scratch({ 'adapter.mjs': code }, ['logref']);
  const report = await conform('logref', { cwd, adapter: './adapter.mjs', level: 'full' });
  const measured = report.results.map(({ id, status, reason }) => [
    id,
    `${status}: ${reason ? FAILURES.find(([pattern]) => pattern.test(reason))?.[1] : ''}`,
  ]);
  expect(Object.fromEntries(documented())).toEqual(Object.fromEntries(measured));
  expect(report).toMatchObject({ ok: false, meets: 'core' });
});
