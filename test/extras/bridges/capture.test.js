import { createRequire } from 'node:module';
import { format } from 'node:util';
import { captureConsole, captureDebug, captureProcLog } from 'cologne/bridges';
import debug from 'debug';
import fc from 'fast-check';
import procLog from 'proc-log';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fieldsOf, parseLines, runScript, setup } from '../../support/index.js';

const required = createRequire(import.meta.url)('cologne/bridges');
const messagesOf = (records) => records.map((record) => record.message);

function fakeConsole() {
  const printed = [];
  const methods = ['error', 'warn', 'info', 'log', 'debug'];
  return {
    printed,
    console: Object.fromEntries(methods.map((name) => [name, (text) => printed.push(text)])),
  };
}

describe('console', () => {
  function open(options) {
    const context = { ...setup(options), ...fakeConsole() };
    return { ...context, undo: captureConsole({ provider: context.provider, console: context.console }) };
  }

  test('each method has its level, and nothing is printed', () => {
    const { console, records, printed } = open();
    for (const method of Object.keys(console)) console[method](method);
    expect(records.map(({ _from, _level }) => `${_from} ${_level}`)).toEqual(
      [3, 4, 6, 6, 7].map((level) => `console ${level}`),
    );
    expect(printed).toEqual([]);
  });

  test.for([
    [[], '', {}],
    [['100%% %s'], '100%% %s', {}],
    [['GET /a%20b %user', { user: 1 }], 'GET /a%20b %user', { user: 1 }],
    [['%s!', '%id %s', { id: 1, s: 2 }], '%id %s!', { id: 1, s: 2 }],
    [['%cred %d%%', 'color: red', '7'], 'red 7%', {}],
    [[{ a: 1 }], '{"a":1}', { a: 1 }],
    [[[1], { j: 1 }, new Set([2]), {}], '[1] {"j":1} [2] {}', {}],
    [['%oand', { a: 1 }], '{"a":1} and', {}],
    [[null, undefined, 1n, Symbol('s'), function run() {}], 'null undefined 1 Symbol(s) [Function run]', {}],
  ])('%o', ([args, message, fields]) => {
    const { console, records } = open();
    console.log(...args);
    expect([records[0].message, fieldsOf(records[0])]).toEqual([message, fields]);
  });

  test("text comes out as Node's console has it", () => {
    const text = fc
      .array(fc.constantFrom('%', '%s', '%%', '%error', '%x', ' ', 'a', '.', '\n'))
      .map((a) => a.join(''));
    fc.assert(
      fc.property(fc.array(text, { maxLength: 4 }), (args) => {
        const { console, records } = open();
        console.log(...args);
        expect(records.pop().message).toBe(format(...args));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test('an Error becomes the field error, and a value that cannot be read spoils only itself', () => {
    const { console, records } = open();
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    console.error('failed:', new TypeError('no %s'), { id: 1 });
    console.log('a', proxy, 'b', proxy);
    expect(records[0]).toMatchObject({
      message: 'failed: TypeError: no %s',
      id: 1,
      error: { name: 'TypeError' },
    });
    expect(records[1].message).toMatch(/^a .*unreadable.* b /);
  });

  test('objects pass through redaction wherever they stand', () => {
    const { console, records } = open({ redact: ['password', { text: /sk_\w+/ }] });
    const user = { password: 'hunter2' };
    console.log(
      '%s %o %j %d',
      user,
      user,
      user,
      user,
      [user],
      new Map([['password', 'hunter2']]),
      'sk_1',
      user,
    );
    console.log(user);
    expect(format('%o', records)).not.toMatch(/hunter2|sk_1/);
    expect(records[0].message.match(/\[redacted]/g)).toHaveLength(6);
  });

  test("records join the provider's async context", () => {
    const { provider, console, records } = open();
    provider.withContext({ request: 1 }, () => console.log('a'));
    expect(fieldsOf(records[0])).toEqual({ request: 1 });
  });

  test.for([[[0, 1, 2]], [[2, 1, 0]], [[1, 0, 2]], [[0, 2, 1]]])(
    'captures end in the order %j',
    ([order]) => {
      const { console, printed } = fakeConsole();
      const before = { ...console };
      const [one, two] = [setup(), setup()];
      const undos = [
        captureConsole({ console, provider: one.provider }),
        required.captureConsole({ console, provider: one.provider }),
        captureConsole({ console, provider: two.provider }),
      ];
      const active = new Set(order);
      for (const index of order) {
        console.log('a');
        expect(one.records.splice(0)).toHaveLength(active.has(0) || active.has(1) ? 1 : 0);
        expect(two.records.splice(0)).toHaveLength(active.has(2) ? 1 : 0);
        undos[index]();
        undos[index]();
        active.delete(index);
      }
      expect(printed).toEqual([]);
      expect(console).toEqual(before);
    },
  );

  test("undoing keeps another tool's wrapper, and a new capture works over it", () => {
    const { provider, console, records, printed, undo } = open();
    const inner = console.log;
    console.log = (text) => inner(`wrapped ${text}`);
    undo();
    console.log('a');
    captureConsole({ provider, console });
    console.log('b');
    expect([printed, messagesOf(records)]).toEqual([['wrapped a'], ['b']]);
  });

  test('the default provider is the one on process.logging when the line comes, if that is Full', async () => {
    const { stdout, stderr } = await runScript(`
      require('cologne/bridges').captureConsole();
      console.log('none');
      process.logging = cologne.create({ loggers: [new cologne.Loggers.Stream()] });
      console.log('created');
      process.logging = () => () => {};
      console.log('core');`);
    expect(messagesOf(parseLines(stdout))).toEqual(['created']);
    expect(messagesOf(parseLines(stderr))).toEqual(['none', 'core']);
  });
});

describe('debug', () => {
  function open(options, setupOptions) {
    const context = setup(setupOptions);
    const undo = captureDebug(debug, { provider: context.provider, ...options });
    const printed = vi.spyOn(debug, 'log').mockImplementation(() => {});
    const enabled = debug.disable();
    debug.enable('app:*');
    onTestFinished(() => {
      undo();
      printed.mockRestore();
      debug.enable(enabled);
    });
    return { ...context, undo, printed };
  }

  test('enabled namespaces give records without decoration, also those made earlier', () => {
    const early = Object.assign(debug('app:db'), { useColors: true });
    const { records, printed } = open();
    early('took %d ms, 5%%s', 12, { rows: 3 });
    early('100%%');
    debug('other')('disabled');
    expect(records).toMatchObject([
      { _from: 'app:db', _level: 7, message: 'took 12 ms, 5%s', rows: 3 },
      { message: '100%' },
    ]);
    expect(printed).not.toHaveBeenCalled();
  });

  test('objects are redacted, Errors kept, and custom formatters give text', () => {
    const { records } = open({ level: 'info' }, { redact: ['password'] });
    debug.formatters.u = (value) => `${value}%s`;
    onTestFinished(() => delete debug.formatters.u);
    const log = debug('app:a');
    log('%o %O', { password: 1 }, { password: 2 });
    log({ password: 3 });
    log('%u %s', 'a', 'b');
    log(new Error('no'));
    const hidden = '{"password":"[redacted]"}';
    expect(messagesOf(records)).toEqual([`${hidden} ${hidden}`, hidden, 'a%s b', 'Error: no']);
    expect(records[3]).toMatchObject({ _level: 6, error: { message: 'no' } });
  });

  test('two captures give one record, and after both the instance prints as before', () => {
    const { provider, records, undo } = open();
    const second = required.captureDebug(debug, { provider });
    const log = Object.assign(debug('app:a'), { log: vi.fn(), useColors: false });
    log('one');
    undo();
    log('two');
    second();
    log('three %o', { a: 1 });
    expect(messagesOf(records)).toEqual(['one', 'two']);
    expect(log.log.mock.calls).toEqual([[expect.stringMatching(/app:a three { a: 1 }$/)]]);
  });

  test('a namespace that a logger uses is left to debug', () => {
    const { provider, records, printed } = open();
    const wire = debug('app:wire');
    provider.addLogger({ log: (record) => wire('sending %s', record.message) });
    debug('app:a')('one');
    wire('reply %d', 2);
    expect(messagesOf(records)).toEqual(['one']);
    expect(printed.mock.calls.map((args) => format(...args))).toEqual([
      expect.stringContaining('sending one'),
      expect.stringContaining('reply 2'),
    ]);
  });
});

describe('proc-log', () => {
  test('levels, titles, hints and redaction', () => {
    const { provider, records } = setup({ redact: ['token'] });
    const undos = [captureProcLog({ provider }), captureProcLog({ provider })];
    for (const level of procLog.log.LEVELS) procLog.log[level](level);
    expect(records.splice(0).map(({ _level, message }) => `${message} ${_level}`)).toEqual(
      'notice 5,error 3,warn 4,info 6,verbose 7,http 6,silly 7,timing 7'.split(','),
    );
    procLog.log.http('fetch', 'GET %s', '/a%sb', { token: 'x' }, { [procLog.META]: true, force: true });
    procLog.log.http('fetch', 'GET /@a%2fb');
    procLog.output.standard('not a log');
    for (const undo of undos) undo();
    procLog.log.error('after');
    expect(messagesOf(records)).toEqual(['fetch GET /a%sb', 'fetch GET /@a%2fb']);
    expect([records[0]._from, fieldsOf(records[0])]).toEqual(['proc-log', { token: '[redacted]' }]);
    expect(process.listenerCount('log')).toBe(0);
  });
});

describe('warnings', () => {
  test("a warning is one record in place of Node's lines, until the last capture ends", async () => {
    const { stdout, stderr } = await runScript(`
      const { captureWarnings } = require('cologne/bridges');
      cologne.addLogger(new cologne.Loggers.Stream());
      const undos = [captureWarnings(), captureWarnings()];
      process.emitWarning('100%s old', { type: 'DeprecationWarning', code: 'DEP_X', detail: 'use new' });
      setImmediate(() => {
        for (const undo of undos) undo();
        process.emitWarning('after');
      });`);
    expect(parseLines(stdout)).toMatchObject([
      {
        _from: 'process',
        _level: 4,
        message: 'DeprecationWarning: 100%s old',
        error: { code: 'DEP_X', detail: 'use new' },
      },
    ]);
    expect(stderr.match(/Warning: .*/g)).toEqual(['Warning: after']);
  });

  test("the application's own listener stays, whatever its name", async () => {
    const { stdout, stderr } = await runScript(
      `process.on('warning', function onWarning() { console.log('heard'); });
      require('cologne/bridges').captureWarnings();
      process.emitWarning('a');`,
      { flags: ['--no-warnings'] },
    );
    expect([stdout, messagesOf(parseLines(stderr))]).toEqual(['heard\n', ['Warning: a']]);
  });
});

test('wrong arguments are refused by name', () => {
  expect(() => captureDebug(debug('a'))).toThrow("require('debug')");
  expect(() => captureDebug(debug, { level: 'loud' })).toThrow('"level"');
  expect(() => captureConsole({ provider: () => {} })).toThrow('"provider"');
  expect(() => captureConsole({ console: {} })).toThrow('"console"');
  expect(() => captureProcLog({ name: 'a' })).toThrow('"name"');
});
