import { holdUntilError } from 'cologne/routing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectValid, routed } from './support.js';

function holding(options) {
  const context = routed((sink) => holdUntilError(sink, options));
  return { ...context, of: (requestId) => context.log.child({ requestId }) };
}

test('an error releases the debug records of its own request, in order and once', () => {
  const { log, of, messages } = holding();
  of('a').debug('a1');
  of('b').debug('b1');
  log.debug('outside');
  of('a').warn('a2');
  of('a').debug('a3');
  expect(messages()).toEqual(['a2']);
  of('a').error('a4');
  of('a').debug('a5');
  expect(messages()).toEqual(['a2', 'a1', 'a3', 'a4']);
  of('a').crit('a6');
  log.error('failed outside');
  expect(messages().slice(4)).toEqual(['a5', 'a6', 'outside', 'failed outside']);
});

test('takes levels, a key and an end of its own', () => {
  const { log, messages } = holding({
    level: 'info',
    trigger: 'warn',
    key: (record) => record.job,
    done: (record) => record.last,
  });
  log('forgotten', { job: 1, last: true });
  log('kept', { job: 1 });
  log('of another', { job: 2 });
  log.warn('odd', { job: 1 });
  expect(messages()).toEqual(['kept', 'odd']);
});

test('a full group keeps the newest, and says how many it lost', () => {
  const { of, seen } = holding({ limit: 2 });
  for (const message of '12345') of('a').debug(message);
  of('a').error('failed');
  expect(seen).toMatchObject([
    { lost: 3, requestId: 'a', _level: 4 },
    { message: '4' },
    { message: '5' },
    { message: 'failed' },
  ]);
  expectValid(seen[0]);
});

test('past the total the quietest group gives way, and learns of it if it fails', () => {
  const { of, seen } = holding({ total: 3 });
  for (const id of 'abaa') of(id).debug(id);
  of('b').error('failed');
  expect(seen).toMatchObject([{ lost: 1, requestId: 'b' }, { message: 'failed' }]);
});

test('flush tells the counts and keeps the records; close drops them', async () => {
  const { provider, of, seen } = holding({ limit: 2 });
  for (const id of 'aaab') of(id).debug(id);
  await provider.flush();
  await provider.flush();
  expect(seen).toMatchObject([{ held: 3, dropped: 1 }]);
  expectValid(seen[0]);
  of('b').error('failed');
  await provider.close();
  expect(seen.slice(1)).toMatchObject([{ message: 'b' }, { message: 'failed' }, { held: 0, dropped: 2 }]);
});

test('every record is written or counted, and the bound holds', async () => {
  const step = fc.tuple(
    fc.constantFrom('debug', 'debug', 'debug', 'debug', 'error', 'flush'),
    fc.constantFrom(...'abcd', undefined),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step, { size: 'medium' }), async (steps) => {
      const { provider, of, seen } = holding({ limit: 3, total: 5 });
      for (const [action, id] of steps) await (action === 'flush' ? provider.flush() : of(id)[action]('x'));
      await provider.close();
      const told = seen.reduce((sum, record) => sum + (record._level === 7 ? 1 : (record.dropped ?? 0)), 0);
      expect(told).toBe(steps.filter(([action]) => action === 'debug').length);
      expect(seen.filter((record) => record.held > 5)).toEqual([]);
    }),
    { seed: 5 },
  );
});

test.for([
  [{ level: 'error' }, 'more severe than option "level"'],
  [{ limit: Infinity }, 'option "limit"'],
  [{ key: 1 }, 'option "key"'],
])('refuses %o', ([options, words]) => {
  expect(() => holding(options)).toThrow(words);
});
