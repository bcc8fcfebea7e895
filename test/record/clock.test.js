import { Formatters } from 'cologne';
import { expect, onTestFinished, test, vi } from 'vitest';
import { setup } from '../support/index.js';

test('REC-3: timestamps are bigint nanoseconds, finer than a millisecond, and never run backwards', () => {
  const { log, records } = setup();
  const before = BigInt(Date.now()) * 1_000_000n;
  for (let count = 0; count < 20_000; count++) log('x');
  const times = records.map((record) => record._timestamp);
  expect(times[0]).toBeGreaterThanOrEqual(before);
  expect(times.at(-1)).toBeLessThan(BigInt(Date.now() + 1) * 1_000_000n);
  expect(times.filter((time, index) => time < times[index - 1])).toEqual([]);
  expect(new Set(times.map((time) => time % 1_000_000n)).size).toBeGreaterThan(100);
  expect(Object.getPrototypeOf(records[0])).toBe(Object.prototype);
});

test('REC-4: they follow the wall clock when it is stepped, in both forms', () => {
  const lines = [];
  const { provider, log, records } = setup();
  provider.addLogger({ log: (record) => lines.push(new Formatters.Json().format(record)) });
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const steps = [4_000_000_000_000, 1_000_000_000_000, 0];
  for (const step of steps) {
    vi.setSystemTime(step);
    log('x');
  }
  expect(records.map((record) => Number(record._timestamp / 1_000_000n))).toEqual(steps);
  expect(lines.map((line) => JSON.parse(line)._timestamp)).toEqual(
    records.map((record) => `${record._timestamp}`),
  );
});
