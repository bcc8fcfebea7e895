import { createRequire } from 'node:module';
import cologne from 'cologne';
import { getLogger } from 'cologne/facade';
import { capture } from 'cologne/testing';
import { afterEach, describe, expect, test } from 'vitest';
import { parseLines, runScript, scratch, setup } from '../../support/index.js';

const messages = (records) => records.map(({ message }) => message);
const say = (message) => process.logging?.('late')(message);

afterEach(() => {
  delete process.logging;
});

test('captures every level of a library that asks late, or through the facade', () => {
  const facade = getLogger('facade');
  const logs = capture(() => {
    process.logging('lib').debug('got %id', { id: 7 });
    facade.warn('careful');
  });
  expect(logs.records).toMatchObject([
    { _from: 'lib', _level: 7, message: 'got 7', id: 7 },
    { _from: 'facade', _level: 4, message: 'careful' },
  ]);
  logs.clear();
  expect(logs.records).toEqual([]);
});

describe('restores', () => {
  const foreign = () => () => {};
  test.for([
    ['absence', undefined],
    ['undefined', { value: undefined, writable: true, enumerable: true }],
    ['a foreign provider', { value: foreign, writable: true, enumerable: true }],
    ['a getter', { get: () => foreign, set: undefined, enumerable: false }],
    ['Cologne', { value: setup().provider, writable: true, enumerable: true }],
  ])('%s, whatever the test assigned', ([, descriptor]) => {
    if (descriptor) Object.defineProperty(process, 'logging', { ...descriptor, configurable: true });
    const before = Object.getOwnPropertyDescriptor(process, 'logging');
    const logs = capture();
    say('during');
    process.logging = () => {};
    logs.restore();
    expect(Object.getOwnPropertyDescriptor(process, 'logging')).toEqual(before);
    say('after');
    expect(messages(logs.records)).toEqual(['during']);
  });

  test('when the callback throws or rejects, and only once it has settled', async () => {
    const error = new Error('no');
    const boom = () => {
      throw error;
    };
    expect(() => capture(boom)).toThrow(error);
    expect('logging' in process).toBe(false);
    await expect(capture(async () => boom())).rejects.toBe(error);
    expect('logging' in process).toBe(false);
    const logs = await capture(() => new Promise(setImmediate).then(() => say('later')));
    expect(messages(logs.records)).toEqual(['later']);
    expect('logging' in process).toBe(false);
  });

  test('once: a second call leaves later changes alone', () => {
    const logs = capture();
    logs[Symbol.dispose]();
    expect('logging' in process).toBe(false);
    process.logging = foreign;
    logs.restore();
    expect(process.logging).toBe(foreign);
  });
});

describe.for([
  ['no provider', () => undefined],
  ['Cologne', () => setup({ level: 'off' }).provider],
])('over %s', ([, make]) => {
  test.for([
    ['outer', ['both', 'rest'], ['first', 'both']],
    ['inner', ['both'], ['first', 'both', 'rest']],
  ])('captures overlap, and the %s one may end first', ([first, inInner, inOuter]) => {
    const provider = make();
    if (provider) process.logging = provider;
    const outer = capture();
    say('first');
    const inner = createRequire(import.meta.url)('cologne/testing').capture();
    say('both');
    (first === 'outer' ? outer : inner).restore();
    say('rest');
    (first === 'outer' ? inner : outer).restore();
    say('neither');
    expect([messages(inner.records), messages(outer.records)]).toEqual([inInner, inOuter]);
    expect(process.logging).toBe(provider);
  });
});

describe('a library that took its log function at load time', () => {
  test('during one capture is heard by the next, and by what is installed in between', () => {
    let log;
    const first = capture(() => {
      log = process.logging('lib').child({ id: 7 });
      log('first');
    });
    log('unheard');
    const second = capture(() => log.debug('second'));
    expect([messages(first.records), messages(second.records)]).toEqual([['first'], ['second']]);

    const { provider, records } = setup();
    process.logging = provider;
    log.warn('between');
    expect(records).toMatchObject([{ _from: 'lib', _level: 4, message: 'between', id: 7 }]);
    expect(messages(capture(() => log('third')).records)).toEqual(['third']);

    process.logging = Object.assign((name) => provider(name), { spec: '1.0.0' });
    log.warn('100%% foreign');
    expect(records.at(-1)).toMatchObject({ _from: 'lib', _level: 4, message: '100%% foreign', id: 7 });
  });

  test('during a capture reaches logref afterwards', async () => {
    const { stdout } = await runScript(
      `let log;
      require('cologne/testing').capture(() => { log = process.logging('lib') });
      process.logging = require('logref');
      process.logging.stdout();
      log('100% of %url');`,
      { cwd: scratch({}, ['logref']) },
    );
    expect(stdout).toBe('[lib] 100% of %url\n');
  });

  test("from Cologne is captured with the application's redaction and context, and its levels return", () => {
    const { provider, log, records } = setup({ level: 'warn', redact: ['password'] });
    process.logging = provider;
    const logs = capture(() =>
      provider.withContext({ id: 7 }, () => log.debug('in', { password: 'hunter2' })),
    );
    expect(logs.records).toMatchObject([
      { message: 'in', id: 7, password: expect.stringMatching(/redacted/i) },
    ]);
    log.debug('filtered');
    log.warn('out');
    expect(messages(records)).toEqual(['in', 'out']);
    expect(logs.records).toHaveLength(1);
  });

  test('from an unconfigured Cologne is quiet during a capture, and on stderr after it', async () => {
    const { stdout, stderr } = await runScript(
      `require('cologne/register');
      const log = process.logging('lib');
      for (const round of ['one', 'two']) {
        const { records } = require('cologne/testing').capture(() => { log.debug(round); log.error(round); });
        console.log(records.length);
        log.debug('filtered');
        log.warn('after ' + round);
      }`,
      { env: { COLOGNE_LEVEL: 'warn' } },
    );
    expect(stdout).toBe('2\n2\n');
    expect(messages(parseLines(stderr))).toEqual(['after one', 'after two']);
  });

  test('from a Cologne without loggers leaves it without', () => {
    process.logging = cologne.create({ loggers: [] });
    const log = process.logging('lib');
    expect(capture(() => log('in')).records).toHaveLength(1);
    expect(log.enabled(0)).toBe(false);
  });
});

test('what one test configures on the stand-in provider does not reach the next', () => {
  const options = { loggers: [], redact: ['id'], fields: { old: true }, level: 'off', limits: { string: 2 } };
  capture(() => process.logging.configure(options));
  const { records } = capture(() => process.logging('lib')('hello', { id: 7 }));
  expect(records).toMatchObject([{ message: 'hello', id: 7 }]);
  expect(records[0]).not.toHaveProperty('old');
});

test('a callback that is no function is refused before anything changes', () => {
  expect(() => capture({ level: 'warn' })).toThrow('the callback of capture must be a function');
  expect('logging' in process).toBe(false);
});

test('capturing compiles no schema; the first validity check does', async () => {
  const { stdout } = await runScript(
    `const { default: Ajv } = require('ajv/dist/core');
    const { compile } = Ajv.prototype;
    let compiled = 0;
    Ajv.prototype.compile = function (...args) { compiled++; return compile.apply(this, args); };
    const { capture, assertLogged, assertValidLog } = require('cologne/testing');
    const logs = capture(() => process.logging('lib')('hello'));
    assertLogged(logs, 'hello');
    console.log(compiled);
    assertValidLog(logs);
    console.log(compiled);`,
    { cwd: scratch({}, ['ajv']) },
  );
  expect(stdout).toBe('0\n1\n');
});

test('a capture puts back the rules of setLevel, and a default that the next logger replaces', async () => {
  const { stdout, stderr } = await runScript(`
    (process.logging = cologne).setLevel('warn');
    require('cologne/testing').capture(() => {});
    cologne('a').info('filtered');
    cologne('a').warn('default');
    cologne.stdout();
    cologne('a').warn('replaced');`);
  expect([JSON.parse(stderr).message, stdout]).toEqual(['default', '[a] replaced\n']);
});

test('code that calls the package without installing it is heard too, once in nested captures', () => {
  const log = cologne('direct');
  let inner;
  const outer = capture(() => {
    inner = capture(() => log.debug('x'));
  });
  expect([messages(outer.records), messages(inner.records), log.enabled('debug')]).toEqual([
    ['x'],
    ['x'],
    false,
  ]);
});
