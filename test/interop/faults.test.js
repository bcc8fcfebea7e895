import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { conform } from 'cologne/conformance';
import { expect, test } from 'vitest';
import { root, scratch } from '../support/index.js';
import { broken } from '../tools/conformance/faults/index.js';

const from = `from ${JSON.stringify(new URL('../tools/conformance/faults/index.js', import.meta.url))}`;
const ADAPTER =
  'export const setup = () => {}; export const isValid = (provider, line) => provider.check(line);';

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
  expect(report.results.map(({ id }) => id).sort()).toEqual(ids.toSorted());
  expect(Object.keys(broken).sort()).toEqual(ids.toSorted());
  expect(ids.filter((id) => Object.keys(broken[id]).length < 3)).toEqual([]);
});

test('the wrapper that carries the faults passes without one', async () => {
  const cwd = scratch({ 'sound.mjs': `import { faulty } ${from}; export default faulty({});` });
  const report = await conform('./sound.mjs', { cwd, timeout: 60_000 });
  expect(notPassed(report)).toEqual([]);
});

test.for(Object.entries(broken).flatMap(([id, faults]) => Object.keys(faults).map((fault) => [id, fault])))(
  '%s: the kit catches %s',
  async ([id, fault]) => {
    const source = `import { broken } ${from}; export default broken['${id}'][${JSON.stringify(fault)}]();`;
    const cwd = scratch({ 'broken.mjs': source, 'adapter.mjs': ADAPTER });
    const adapter = id === 'JSON-5' ? './adapter.mjs' : undefined;
    const { ok, results } = await conform('./broken.mjs', { cwd, adapter, rules: [id], timeout: 60_000 });
    expect([ok, results]).toMatchObject([false, [{ id, status: 'fail' }]]);
    // The rule has to find the fault. A provider that is broken outright would prove nothing.
    const isAboutThrowing = ['CORE-1', 'CALL-2', 'CALL-7', 'FULL-4', 'FULL-8'].includes(id);
    expect(results[0].reason).not.toMatch(
      /did not finish|adapter's|ended the process|^loading the provider: threw/,
    );
    if (!isAboutThrowing) expect(results[0].reason).not.toContain(': threw ');
  },
);

test.for(['pino', 'winston', 'console'])(
  'CALL-1, CALL-2, CALL-3, CALL-4, CALL-5, CALL-6, CALL-7: the example over %s meets Calls',
  async (name) => {
    const file = `./examples/providers/${name}.mjs`;
    expect(await conform(file, { cwd: root, adapter: file, level: 'calls', timeout: 60_000 })).toMatchObject({
      ok: true,
      meets: 'calls',
    });
  },
);
