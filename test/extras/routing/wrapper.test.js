import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Cologne, Loggers } from 'cologne';
import { filter, holdUntilError, throttle, toLogger, transform } from 'cologne/routing';
import { describe, expect, test, vi } from 'vitest';
import { parseLines, runScript, scratch, setup } from '../../support/index.js';

const WRAPPERS = {
  toLogger,
  filter: (logger) => filter(logger, {}),
  transform: (logger) => transform(logger, {}),
  throttle,
  holdUntilError,
};
const build = (message) => new Cologne({ loggers: [] }).buildLog(message);

describe.for(Object.entries(WRAPPERS))('%s', ([name, wrapper]) => {
  test('calls a function with one record at a time', () => {
    const target = vi.fn();
    const records = [build('a'), build('b')];
    wrapper(target).log(...records);
    expect(target.mock.calls).toEqual(records.map((record) => [record]));
  });

  test('takes a provider for a logger, not for a function', () => {
    const { provider, records } = setup();
    wrapper(provider).log(build('a'));
    expect(records).toMatchObject([{ message: 'a' }]);
  });

  test('forwards flush, close and attach', async () => {
    const target = { log() {}, flush: vi.fn(), close: vi.fn(), attach: vi.fn() };
    const { provider, errors } = setup({ loggers: [wrapper(target)] });
    await provider.flush();
    expect([target.flush.mock.contexts, target.close.mock.contexts]).toEqual([[target], []]);
    await provider.close();
    expect(target.close.mock.contexts).toEqual([target]);
    target.attach.mock.lastCall[0]('a batch failed');
    expect(errors).toMatchObject([{ message: 'a batch failed', cause: 'a batch failed' }]);
  });

  test('waits in flush for an async function, and reports its rejection', async () => {
    const written = [];
    const slow = async ({ message }) => {
      await new Promise(setImmediate);
      if (message === 'bad') throw new Error('refused');
      written.push(message);
    };
    const { provider, log, errors } = setup({ loggers: [wrapper(slow)] });
    log('bad');
    log('good');
    await provider.flush();
    expect(written).toEqual(['good']);
    expect(errors).toMatchObject([{ message: 'refused' }]);
  });

  test('goes on to the next record when its logger throws', () => {
    const target = vi.fn().mockImplementationOnce(() => {
      throw new Error('once');
    });
    const logger = wrapper(target);
    const { errors } = setup({ loggers: [logger] });
    logger.log(build('a'), build('b'));
    expect(target).toHaveBeenCalledTimes(2);
    expect(errors).toMatchObject([{ message: 'once' }]);
  });

  test('does not loop when its logger logs', () => {
    const target = vi.fn(() => log('echo'));
    const { log, errors } = setup({ loggers: [wrapper(target)] });
    log('a');
    expect(target).toHaveBeenCalledTimes(1);
    expect(errors).toHaveLength(1);
  });

  test.for([undefined, {}, 'stdout', Loggers.Console])('refuses %s as a logger', (bad) => {
    expect(() => wrapper(bad)).toThrow(`the logger of ${name} must be`);
  });
});

test.for([
  ['ends by itself', '', 0],
  ['calls process.exit()', 'process.exit(3)', 3],
  ['throws', 'throw new Error("end")', 1],
])('nested wrappers give their counts to a file when the process %s', async ([, ending, code]) => {
  const cwd = scratch();
  const result = await runScript(
    `const { throttle, holdUntilError } = require('cologne/routing');
    const file = new cologne.Loggers.File({ file: 'app.log' });
    cologne.configure({ level: 'debug', loggers: [throttle(holdUntilError(file), { interval: 3_600_000 })] });
    const log = cologne('app');
    for (let i = 0; i < 5; i++) log.warn('again');
    for (let i = 0; i < 5; i++) log.debug('detail');
    ${ending}`,
    { cwd },
  );
  expect(result.code).toBe(code);
  expect(parseLines(readFileSync(join(cwd, 'app.log'), 'utf8'))).toMatchObject([
    { message: 'again' },
    { repeated: 4 },
    { held: 2, dropped: 0 },
  ]);
});

test('repeats that an exit listener logs are counted too', async () => {
  const { stdout } = await runScript(`
    const { throttle } = require('cologne/routing');
    cologne.configure({ loggers: [throttle(new cologne.Loggers.Stream(), { interval: 3_600_000 })] });
    process.on('exit', () => { for (let i = 0; i < 3; i++) cologne('app')('bye'); });`);
  expect(parseLines(stdout).reduce((sum, record) => sum + (record.repeated ?? 1), 0)).toBe(3);
});

test('an async logger gets the last count when the process ends by itself', async () => {
  const { stdout } = await runScript(`
    const { throttle } = require('cologne/routing');
    const send = (record) => setImmediate(() => console.log(record.message));
    cologne.configure({ loggers: [throttle(send, { interval: 3_600_000 })] });
    for (let i = 0; i < 3; i++) cologne('app')('hi');`);
  expect(stdout).toBe('hi\nhi (repeated 2 times)\n');
});
