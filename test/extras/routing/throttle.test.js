import cologne from 'cologne';
import { throttle } from 'cologne/routing';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { expectValid, routed } from './support.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const throttled = (options) => routed((sink) => throttle(sink, options));

test('the last repeat comes with a count when the interval ends', () => {
  const { log, seen, messages } = throttled();
  for (let attempt = 1; attempt <= 5; attempt++) log.warn('down', { attempt, repeated: 'mine' });
  vi.advanceTimersByTime(999);
  expect(messages()).toEqual(['down']);
  vi.advanceTimersByTime(1);
  expect(seen[1]).toMatchObject({
    message: 'down (repeated 4 times)',
    _level: 4,
    attempt: 5,
    repeated: 4,
    repeated_: 'mine',
  });
  expectValid(seen[1]);
  expect(vi.getTimerCount()).toBe(0);
  log.warn('down');
  expect(seen[2].message).toBe('down');
});

test('name, level and message tell records apart, and each kind has its own interval', () => {
  const { provider, log, messages } = throttled();
  log('a');
  log.warn('a');
  provider('other')('a');
  vi.advanceTimersByTime(600);
  for (const message of 'abb') log(message);
  vi.advanceTimersByTime(400);
  expect(messages()).toEqual(['a', 'a', 'a', 'b', 'a (repeated 1 time)']);
  vi.advanceTimersByTime(600);
  expect(messages().at(-1)).toBe('b (repeated 1 time)');
});

test('takes a limit and a key', async () => {
  const { provider, log, messages } = throttled({ limit: 2, key: (record) => record.code });
  for (const message of 'abcd') log(message, { code: 1 });
  for (const message of 'eee') log(message);
  await provider.flush();
  expect(messages()).toEqual([...'abeee', 'd (repeated 2 times)']);
});

test('an interval ends although no timer can fire', () => {
  const { log, messages } = throttled();
  log('a');
  log('a');
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 1000);
  log('a');
  clock.mockRestore();
  expect(messages()).toEqual(['a', 'a (repeated 1 time)', 'a']);
});

test('past maxKeys the oldest kind is summed up and forgotten', () => {
  const { log, messages } = throttled({ maxKeys: 2 });
  for (const message of 'aabca') log(message);
  expect(messages()).toEqual(['a', 'b', 'a (repeated 1 time)', 'c', 'a']);
});

test('a key function that throws lets the record pass', () => {
  const { log, messages, errors } = throttled({ key: (record) => record.error.code });
  log('a');
  log('a');
  expect(messages()).toEqual(['a', 'a']);
  expect(errors).toHaveLength(2);
});

test('it works where the installed provider is of a release without withoutContext', () => {
  const { withoutContext: _, ...members } = cologne.create();
  const installed = process.logging;
  process.logging = Object.assign(() => {}, members);
  onTestFinished(() => {
    process.logging = installed;
  });
  const { log, messages, errors } = throttled();
  for (const message of 'aaab') log(message);
  vi.advanceTimersByTime(1000);
  expect([messages(), errors]).toEqual([['a', 'b', 'a (repeated 2 times)'], []]);
});

test('every record is written or counted, once', async () => {
  const step = fc.oneof(fc.constantFrom(...'abcd'), fc.nat(70), fc.constant(null));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { size: 'medium' }), async (steps) => {
      const { provider, log, seen } = throttled({ interval: 100, maxKeys: 3 });
      for (const next of steps) {
        if (next === null) await provider.flush();
        else if (typeof next === 'number') vi.advanceTimersByTime(next);
        else log(next);
      }
      await provider.close();
      const told = seen.flatMap(({ message, repeated = 1 }) => Array(repeated).fill(message[0]));
      expect(told.sort()).toEqual(steps.filter((next) => typeof next === 'string').sort());
      expect(vi.getTimerCount()).toBe(0);
    }),
    { seed: 5 },
  );
});

test.for([{ interval: 0 }, { interval: 2 ** 31 }, { limit: 0 }, { key: 'message' }, { maxKeys: Infinity }])(
  'refuses %o',
  (options) => {
    expect(() => throttled(options)).toThrow(`option "${Object.keys(options)[0]}" of throttle`);
  },
);
