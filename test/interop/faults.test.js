import { conform } from 'cologne/conformance';
import { expect, test } from 'vitest';
import { scratch } from '../support/index.js';

const from = `from ${JSON.stringify(new URL('../tools/conformance/broken.js', import.meta.url))}`;
const notPassed = ({ results }) => results.filter(({ status }) => status !== 'pass');

async function catchesFault({ task }) {
  const [id] = task.name.split(':');
  const cwd = scratch({
    'broken.mjs': `import { broken } ${from}; export default broken['${id}']();`,
  });
  const { ok, results } = await conform('./broken.mjs', { cwd, rules: [id], timeout: 60_000 });
  expect(results).toMatchObject([{ id, status: 'fail' }]);
  expect(ok).toBe(false);
  // The rule has to find the fault. A broken provider that cannot even be loaded would prove nothing.
  expect(results[0].reason).not.toMatch(
    /did not finish|adapter's|ended the process|^loading the provider: threw/,
  );
}

test('the wrapper that carries the faults passes without one', async () => {
  const cwd = scratch({ 'sound.mjs': `import { faulty } ${from}; export default faulty({});` });
  expect(notPassed(await conform('./sound.mjs', { cwd, timeout: 60_000 }))).toEqual([]);
});

test('CORE-1: the kit catches a name cache that inherits from Object', catchesFault);
test('CORE-2: the kit catches a module that installs itself', catchesFault);
test('CORE-3: the kit catches output under another name', catchesFault);
test('CORE-4: the kit catches substitution by String#replace', catchesFault);
test('CORE-5: the kit catches a frozen context', catchesFault);
test('CORE-6: the kit catches a second log function of one name that is mute', catchesFault);
test('FULL-1: the kit catches a number as spec', catchesFault);
test('FULL-2: the kit catches two records a call', catchesFault);
test('FULL-3: the kit catches notice at level 6', catchesFault);
test('FULL-4: the kit catches a method that needs this', catchesFault);
test('FULL-5: the kit catches enabled() that is always true', catchesFault);
test('FULL-6: the kit catches a nameless child that gets a name', catchesFault);
test('FULL-7: the kit catches a named child that loses its fields', catchesFault);
test('FULL-8: the kit catches a message put in a template string', catchesFault);
test('FULL-9: the kit catches a dropped null', catchesFault);
test('FULL-10: the kit catches a live object that is spread', catchesFault);
test('FULL-11: the kit catches an Error reduced to its message', catchesFault);
test('FULL-12: the kit catches a context computed for a filtered call', catchesFault);
test('FULL-13: the kit catches a context that sets an optional header', catchesFault);
test('FULL-14: the kit catches a shallow copy', catchesFault);
test('FULL-15: the kit catches a lone message that is formatted', catchesFault);
test('FULL-16: the kit catches a long path left as typed', catchesFault);
test('FULL-17: the kit catches the shorter name winning', catchesFault);
test('FULL-18: the kit catches a doubled percent sign left as typed', catchesFault);
test('FULL-19: the kit catches a name found on Object.prototype', catchesFault);
test('FULL-20: the kit catches two passes of substitution', catchesFault);
test('FULL-21: the kit catches an integer that keeps its fraction', catchesFault);
test('FULL-22: the kit catches a long name that takes the context', catchesFault);
test('FULL-23: the kit catches an appended undefined', catchesFault);
test('REC-1: the kit catches a number as message', catchesFault);
test('REC-2: the kit catches warn as keyword', catchesFault);
test('REC-3: the kit catches a string as timestamp in memory', catchesFault);
test('REC-4: the kit catches the monotonic clock', catchesFault);
test('REC-5: the kit catches a cause reduced to its message', catchesFault);
test('REC-6: the kit catches a Map that becomes {}', catchesFault);
test('REC-7: the kit catches a message cut without a mark', catchesFault);
