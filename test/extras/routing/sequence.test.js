import { setTimeout as sleep } from 'node:timers/promises';
import { sequencer } from 'cologne/routing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runScript, setup } from '../../support/index.js';
import { expectValid } from './support.js';

function flows(options) {
  const context = setup();
  const story = () =>
    context.records.map(
      ({ _sequence, _levelString, message }) =>
        `${_sequence?.id} ${_sequence?.direction} ${_levelString} ${message}`,
    );
  return { ...context, jobs: sequencer('job', { provider: context.provider, ...options }), story };
}

function fakeTime() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

test('sequences are numbered, and each record has its direction and elapsed time', () => {
  fakeTime();
  const { jobs, log, records, story } = flows({ timeout: 100 });
  const first = jobs.start('got %path', { path: '/a' });
  const { fail } = jobs.start();
  vi.advanceTimersByTime(5);
  first.log.child('db').warn('slow');
  first.join(() => log('joined'));
  log('outside');
  vi.advanceTimersByTime(7);
  first.succeed();
  fail(new Error('no'));
  vi.runAllTimers();
  expect(story()).toEqual([
    'job:1 start info got /a',
    'job:2 start info started',
    'job:1 step warning slow',
    'job:1 step info joined',
    'undefined undefined info outside',
    'job:1 success info succeeded',
    'job:2 failure error no',
  ]);
  expect(records.map((record) => record._sequence?.elapsed)).toEqual([0, 0, 5, 5, undefined, 12, 12]);
  records.forEach(expectValid);
});

test('a time-out ends the sequence, and what comes later is a step', async () => {
  fakeTime();
  const { jobs, story } = flows({ timeout: 50, level: 'debug' });
  const done = jobs.run(() => new Promise((resolve) => setTimeout(resolve, 80, 'late')));
  vi.advanceTimersByTime(80);
  expect(await done).toBe('late');
  expect(story()).toEqual([
    'job:1 start debug started',
    'job:1 timeout error timed out after 50 ms',
    'job:1 step debug succeeded',
  ]);
});

test('a time-out has the context that the sequence started in', async () => {
  const { provider, jobs, records } = flows({ timeout: 1 });
  provider.withContext({ requestId: 'r' }, () => jobs.start());
  await vi.waitUntil(() => records.length === 2, { timeout: 30_000 });
  expect(records[1]).toMatchObject({ requestId: 'r', _sequence: { direction: 'timeout' } });
});

test('run gives the result or the error of its callback, sync or async', async () => {
  const { jobs, story, records } = flows();
  const error = new Error('no');
  expect(jobs.run('a %n', { n: 1 }, (sequence) => sequence.id)).toBe('job:1');
  expect(() =>
    jobs.run(() => {
      throw error;
    }),
  ).toThrow(error);
  await expect(jobs.run(() => Promise.reject(error))).rejects.toBe(error);
  jobs.run((sequence) => sequence.fail('declined'));
  expect(story().filter((line) => !line.includes('started'))).toEqual([
    'job:1 start info a 1',
    'job:1 success info succeeded',
    'job:2 failure error failed: Error: no',
    'job:3 failure error failed: Error: no',
    'job:4 failure error declined',
  ]);
  expect(records[3].error.stack).toBe(error.stack);
});

test("a library's records join their own flow among 100, through inner contexts", async () => {
  const { provider, jobs, records } = flows();
  const library = provider('library');
  const work = async ({ id }, delay) => {
    await sleep(delay);
    provider.withContext({ more: 1 }, () => library('working', { expected: id }));
  };
  await Promise.all(
    Array.from({ length: 100 }, (_, index) => jobs.run((sequence) => work(sequence, index % 7))),
  );
  const steps = records.filter((record) => record._from === 'library');
  expect(steps).toHaveLength(100);
  for (const step of steps) expect(step._sequence).toMatchObject({ id: step.expected, direction: 'step' });
});

test('the innermost sequence has a record', () => {
  const { jobs, log, records } = flows();
  jobs.run((outer) => {
    jobs.run(() => {
      log('inner');
      outer.log('outer');
    });
    log('outer');
  });
  expect(records.map((record) => record._sequence.id.at(-1)).join('')).toBe('1221211');
});

test('the default provider is the installed one, and an open sequence lets the process end', async () => {
  const { stdout, code } = await runScript(`
    const jobs = require('cologne/routing').sequencer('job', { timeout: 3_600_000 });
    const printer = (tag) => [{ log: (record) => console.log(tag, record._sequence.id, record.message) }];
    cologne.configure({ loggers: printer('shared') });
    process.logging = () => () => {};
    jobs.start();
    process.logging = cologne.create({ loggers: printer('own') });
    jobs.start().join(() => process.logging('library')('hello'));`);
  expect([stdout, code]).toEqual(['shared job:1 started\nown job:2 started\nown job:2 hello\n', 0]);
});

test('refuses what cannot work', () => {
  expect(() => sequencer()).toThrow('the name of a sequencer');
  expect(() => sequencer('a', { timeout: '5s' })).toThrow('option "timeout"');
  expect(() => sequencer('a', { provider: () => {} })).toThrow('a Cologne provider');
  expect(() => sequencer('a').run('no callback')).toThrow('the last argument of run');
});
