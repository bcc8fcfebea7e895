import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { conform } from 'cologne/conformance';
import { expect, test } from 'vitest';
import { root } from '../../support/index.js';
import { broken } from './broken.js';

const notPassed = ({ results }) => results.filter(({ status }) => status !== 'pass');

test('Cologne passes the whole kit, which has every rule for providers and a fault for each', async () => {
  const spec = ['process-logging', 'log-object'].map((name) =>
    readFileSync(join(root, `spec/${name}.md`), 'utf8'),
  );
  // REC-8 is about code that accepts records, which a provider need not be.
  const ids = spec
    .join()
    .match(/(?<=^- \*\*)(CORE|FULL|REC)-\d+(?=.*(\n {2}.*)*MUST)/gm)
    .filter((id) => id !== 'REC-8');
  const report = await conform('cologne', { cwd: root, timeout: 60_000 });
  expect(notPassed(report)).toEqual([]);
  expect(report).toMatchObject({ ok: true, level: 'full', meets: 'full' });
  expect(report.results.map(({ id }) => id)).toEqual(ids);
  expect(Object.keys(broken)).toEqual(ids);
});
