import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { bundleForBrowser } from '../support/browser.js';
import { runScript } from '../support/index.js';

test('CORE-2: loading Cologne installs nothing, and cologne/register does', async () => {
  const { stdout } = await runScript(
    `console.log('logging' in process); require('cologne/register'); console.log(process.logging === cologne);`,
  );
  expect(stdout).toBe('false\ntrue\n');
});

test('APP-3: an installed provider is left alone', async () => {
  const { stdout } = await runScript(
    `process.logging = function mine() {}; require('cologne/register'); console.log(process.logging.name);`,
  );
  expect(stdout).toBe('mine\n');
});

test('APP-4: where there is no process, it makes one that does not claim to be Node', async () => {
  const page = { performance };
  runInNewContext(await bundleForBrowser(`import 'cologne/register';`), page);
  expect([page.process.logging.spec, page.process.versions.node, page.process.env.NODE_ENV]).toEqual([
    '1.2.0',
    undefined,
    undefined,
  ]);
});

test('APP-5: the property is writable, and not enumerable', async () => {
  const { stdout } = await runScript(
    `require('cologne/register'); const keys = Object.keys(process); process.logging = 1; console.log(keys.includes('logging'), process.logging);`,
  );
  expect(stdout).toBe('false 1\n');
});
