import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, scratch } from '../support/index.js';

/** A project with a copy of the package, which therefore cannot see this repository's vitest. */
function project(files, packages) {
  const folder = scratch({ 'app/package.json': '{}', ...files }, [
    'ajv',
    'ajv-formats',
    '@types/node',
    ...packages,
  ]);
  for (const name of ['dist', 'schema', 'package.json'])
    cpSync(join(root, name), join(folder, 'app/node_modules/cologne', name), { recursive: true });
  return join(folder, 'app');
}

const tsc = (cwd, ...args) =>
  run(
    process.execPath,
    [
      join(root, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--noEmit',
      '--types',
      'node',
      '--target',
      'es2022',
      ...args,
    ],
    { cwd },
  );

test('without vitest, the entry type-checks and serves node:test', async () => {
  const typed = `import { assertLogged, type Capture, capture } from 'cologne/testing';
    import { type Adapter, conform } from 'cologne/conformance';
    const now: Capture = capture(() => 1);
    const later: Promise<Capture> = capture(async () => 1);
    using scoped = capture();
    // @ts-expect-error
    assertLogged(now, { level: 'fatal' });
    const adapter: Adapter<{ stdout(): void }> = { setup: (provider) => provider.stdout() };
    const ok: Promise<boolean> = conform('a', { level: 'core' }).then((report) => report.ok);`;
  const cwd = project(
    {
      'app/a.mts': typed,
      'app/a.cts': typed,
      'app/lib.cjs': `const log = process.logging?.('lib'); module.exports = (id) => log?.debug('got %id', { id });`,
      'app/lib.test.mjs': `import 'cologne/register';
        import { test } from 'node:test';
        import { assertLogged, assertValidLog, capture } from 'cologne/testing';
        import get from './lib.cjs';
        test('right', () => { const logs = capture(() => get(1)); assertLogged(logs, 'got 1'); assertValidLog(logs); });
        test('wrong', () => assertLogged(capture(() => get(2)), 'got 1'));`,
    },
    [],
  );
  const { code, stdout } = await run(process.execPath, ['--test', '--test-reporter=tap', 'lib.test.mjs'], {
    cwd,
  });
  expect(stdout).toMatch(/^ok 1 - right$.*^not ok 2 - wrong$.*debug lib: got 2 \{ id: 2 \}.*ERR_ASSERTION/ms);
  expect(code).toBe(1);
  expect(await tsc(cwd, '--module', 'nodenext', 'a.mts', 'a.cts')).toMatchObject({ code: 0, stdout: '' });
});

test.for([
  ['nodenext', 'nodenext'],
  ['esnext', 'bundler'],
])("the matchers have types in vitest's expect, under %s and %s", async ([module, resolution]) => {
  const typed = `import { capture, matchers } from 'cologne/testing';
    import { expect } from 'vitest';
    expect.extend(matchers);
    expect(capture()).toHaveLogged({ level: 'warn', message: expect.any(String), fields: { id: 7 } }, 2);
    expect(capture()).not.toBeValidLog({ schema: {} });
    await expect(capture(async () => {})).resolves.toHaveLogged(/a/);
    // @ts-expect-error
    expect(capture()).toHaveLogged({ level: 'fatal' });
    // @ts-expect-error
    expect(capture()).toBeValidLog(7);`;
  const flags = ['--skipLibCheck', '--module', module, '--moduleResolution', resolution];
  expect(await tsc(project({ 'app/a.mts': typed }, ['vitest']), ...flags, 'a.mts')).toMatchObject({
    code: 0,
    stdout: '',
  });
});
