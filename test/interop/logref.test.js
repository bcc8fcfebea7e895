import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { conform } from 'cologne/conformance';
import { expect, test } from 'vitest';
import { root, scratch } from '../support/index.js';

test('logref 0.2.1 meets Core, and no rule of Full', async () => {
  expect(JSON.parse(readFileSync(join(root, 'node_modules/logref/package.json'))).version).toBe('0.2.1');
  const cwd = scratch({ 'adapter.mjs': 'export const setup = (provider) => provider.stdout();' }, ['logref']);
  const report = await conform('logref', { cwd, adapter: './adapter.mjs', level: 'full' });
  expect(report).toMatchObject({ ok: false, meets: 'core' });
  expect(new Set(report.results.map(({ level, status }) => `${level} ${status}`))).toEqual(
    new Set(['core pass', 'full fail']),
  );

  // The spec's appendix warns libraries of these two.
  const reasons = Object.fromEntries(report.results.map(({ id, reason }) => [id, reason]));
  expect(reasons['FULL-15']).toContain(': threw ');
  expect(reasons['FULL-20']).toMatch(/did not finish|ended the process/);
});
