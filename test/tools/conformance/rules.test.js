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
