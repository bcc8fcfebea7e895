import { getLogger } from 'cologne/facade';
import { withLevels } from 'cologne/routing';
import { expect, onTestFinished, test } from 'vitest';
import { setup } from '../../support/index.js';

const LEVELS = { fatal: 0, audit: 'notice', warning: 'warn', silly: 'debug' };

test('each name logs at its level, detached and in children, and the original is unchanged', () => {
  const { log, records } = setup();
  const { fatal, audit, warning, child, error } = withLevels(log, LEVELS);
  fatal('a');
  audit('by %who', { who: 'Ada' });
  warning('c');
  error('d');
  child('db', { n: 1 }).child({ m: 2 }).silly('e');
  child({ n: 3 })('f');
  expect(records.map((record) => record._level)).toEqual([0, 5, 4, 3, 7, 6]);
  expect(records[1].message).toBe('by Ada');
  expect(records[4]).toMatchObject({ _from: 'test:db', n: 1, m: 2 });
  expect([log.fatal, log.audit]).toEqual([log.crit, undefined]);
});

test('enabled knows the names, and follows the configuration', () => {
  const { provider, log } = setup();
  const { enabled } = withLevels(log, LEVELS);
  expect(enabled('silly')).toBe(true);
  provider.setLevel('notice');
  expect(['silly', 'audit', 'error', 'constructor'].map(enabled)).toEqual([false, true, true, false]);
});

test.for([{}, { field: 'levelName' }])(
  'with %j, the names follow the rules of withLevel',
  async (options) => {
    const { provider, log, records } = setup({ level: 'info' });
    const extended = withLevels(log, LEVELS, options);
    const child = extended.child('db');
    await provider.withLevel('error,test:db=debug', async () => {
      await null;
      extended.audit('too mild here');
      child.silly('inside');
      expect([extended.enabled('audit'), child.enabled('silly')]).toEqual([false, true]);
    });
    extended.audit('outside');
    child.silly('too mild again');
    expect(records.map((record) => record.message)).toEqual(['inside', 'outside']);
  },
);

test('field keeps the name in the record', () => {
  const { log, records } = setup();
  const extended = withLevels(log, LEVELS, { field: 'levelName' }).child('db');
  extended.silly('a');
  extended.debug('b');
  expect(records.map((record) => record.levelName)).toEqual(['silly', undefined]);
});

test('works over the facade with a Core provider, and over its own result', () => {
  const lines = [];
  process.logging = (name) => (message) => lines.push(`${name} ${message}`);
  onTestFinished(() => delete process.logging);
  const log = withLevels(withLevels(getLogger('lib'), LEVELS), { trace: 7 }).child('x');
  log.silly('a');
  log.trace('b');
  expect(lines).toEqual(['lib:x a', 'lib:x b']);
});

test('caller names the line that called', () => {
  const { log, records } = setup({ caller: true });
  withLevels(log, LEVELS).audit('a');
  withLevels(log, LEVELS)('b');
  expect(records.map((record) => record._caller.file.endsWith('levels.test.js'))).toEqual([true, true]);
});

test('refuses what cannot work', () => {
  const { log } = setup();
  expect(() => withLevels(() => {}, LEVELS)).toThrow('cologne/facade');
  expect(() => withLevels(log, { trace: 8 })).toThrow('level "trace"');
  for (const name of ['child', 'name', 'then', '__proto__']) {
    expect(() => withLevels(log, { [name]: 7 })).toThrow(`got "${name}"`);
  }
});
