import { conform } from 'cologne/conformance';
import { expect, test } from 'vitest';
import { scratch } from '../../support/index.js';

test('a provider that says 1.0.0 is held to the rules of 1.0 alone', async () => {
  const cwd = scratch({
    'old.mjs': `import { withRecord } from ${JSON.stringify(new URL('faults/means.js', import.meta.url))};
      export default Object.assign(withRecord(({ message }) => ({ message: message.replace(/ \\[\\w+]$/, '') })), { spec: '1.0.0' });`,
  });
  const { ok, results } = await conform('./old.mjs', { cwd, rules: ['FULL-19', 'FULL-29'] });
  expect([ok, results.map(({ status }) => status)]).toEqual([true, ['pass', 'skip']]);
});

test('a provider that says 1.1.0 may keep what 1.2 changed, and one that says 1.2.0 may not', async () => {
  const source = (
    spec,
  ) => `import { withValues } from ${JSON.stringify(new URL('faults/means.js', import.meta.url))};
    export default Object.assign(withValues((value) => (value?.size === 0 ? {} : value)), { spec: '${spec}' });`;
  const cwd = scratch({ 'old.mjs': source('1.1.0'), 'new.mjs': source('1.2.0') });
  const statuses = async (file) =>
    (await conform(file, { cwd, rules: ['FULL-37', 'REC-9'], timeout: 60_000 })).results.map(
      ({ status }) => status,
    );
  expect([await statuses('./old.mjs'), await statuses('./new.mjs')]).toEqual([
    ['skip', 'pass'],
    ['pass', 'fail'],
  ]);
});
