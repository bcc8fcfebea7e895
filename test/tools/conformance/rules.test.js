import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { conform } from 'cologne/conformance';
import { expect, test } from 'vitest';
import { root, scratch } from '../../support/index.js';
import { broken } from './faults/index.js';

const notPassed = ({ results }) => results.filter(({ status }) => status !== 'pass');

test('Cologne passes the whole kit, which has every rule for providers and several faults for each', async () => {
  const spec = ['process-logging', 'log-object'].map((name) =>
    readFileSync(join(root, `spec/${name}.md`), 'utf8'),
  );
  // REC-8 is about code that accepts records, which a provider need not be.
  const ids = spec
    .join()
    .match(/(?<=^- \*\*)((CORE|CALL|FULL|REC)-\d+|JSON-5)(?=.*(\n {2}.*)*MUST)/gm)
    .filter((id) => id !== 'REC-8');
  const report = await conform('cologne', { cwd: root, timeout: 60_000 });
  expect(notPassed(report)).toEqual([]);
  expect(report).toMatchObject({ ok: true, level: 'full', meets: 'full' });
  expect(report.results.map(({ id }) => id)).toEqual(ids);
  expect(Object.keys(broken).sort()).toEqual(ids.toSorted());
  expect(ids.filter((id) => Object.keys(broken[id]).length < 3)).toEqual([]);
});

test('a provider that says 1.0.0 is held to the rules of 1.0 alone', async () => {
  const cwd = scratch({
    'old.mjs': `import { withRecord } from ${JSON.stringify(new URL('faults/means.js', import.meta.url))};
      export default Object.assign(withRecord(({ message }) => ({ message: message.replace(/ \\[\\w+]$/, '') })), { spec: '1.0.0' });`,
  });
  const { ok, results } = await conform('./old.mjs', { cwd, rules: ['FULL-19', 'FULL-29'] });
  expect([ok, results.map(({ status }) => status)]).toEqual([true, ['pass', 'skip']]);
});
