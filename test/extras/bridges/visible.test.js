import { Console } from 'node:console';
import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { format, inspect } from 'node:util';
import { captureConsole, captureDebug, captureProcLog } from 'cologne/bridges';
import debug from 'debug';
import fc from 'fast-check';
import procLog from 'proc-log';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fieldsOf, setup } from '../../support/index.js';

const SECRET = 'tulip-4471';

/** The record for a call of a captured console. */
function recordOf(args, options) {
  const { provider, records, errors } = setup(options);
  const console = new Console(process.stdout);
  captureConsole({ provider, console });
  console.log(...args);
  expect([records.length, errors]).toEqual([1, []]);
  return records[0];
}

function debugRecordOf(args, inspectOpts) {
  const { provider, records } = setup();
  onTestFinished(captureDebug(debug, { provider }));
  Object.assign(debug('app'), { enabled: true, inspectOpts })(...args);
  return records[0];
}

class Sealed {
  value = SECRET;
  [inspect.custom]() {
    return 'Sealed(***)';
  }
}
class SealedWithJson extends Sealed {
  toJSON() {
    return { value: this.value };
  }
}
class Private {
  #key = SECRET;
  id = 7;
  get key() {
    return this.#key;
  }
  toJSON() {
    return { id: this.id, key: this.#key };
  }
}
class GuardedError extends Error {
  get code() {
    return SECRET;
  }
  get response() {
    return { status: SECRET };
  }
}
const hidden = (target, key, value = SECRET) => Object.defineProperty(target, key, { value });

const HIDERS = {
  'custom inspection': () => new Sealed(),
  'custom inspection beside toJSON': () => new SealedWithJson(),
  'custom inspection of a plain object': () => ({ key: SECRET, [inspect.custom]: () => ({ key: '***' }) }),
  'custom inspection of an array': () => hidden([SECRET], inspect.custom, () => 'list'),
  'custom inspection of a Map': () => hidden(new Map([['key', SECRET]]), inspect.custom, () => 'map'),
  'custom inspection of an Error': () => hidden(new Error(SECRET), inspect.custom, () => 'failed'),
  "custom inspection that keeps an Error's stack": () =>
    hidden(Object.assign(new Error('failed'), { key: SECRET }), inspect.custom, function () {
      return this.stack;
    }),
  'a private field that toJSON gives': () => new Private(),
  'toJSON of a plain object': () => ({ toJSON: () => SECRET }),
  'toJSON of an Error': () => hidden(new Error('failed'), 'toJSON', () => ({ key: SECRET })),
  'a getter': () => Object.defineProperty({}, 'key', { get: () => SECRET, enumerable: true }),
  "an Error's getters": () => new GuardedError('failed'),
  "an Error's hidden key": () => hidden(new Error('failed'), 'response'),
  depth: () => ({ a: { b: { c: { key: SECRET } } } }),
  'the depth of causes': () => [1, 2, 3].reduce((cause) => new Error('a', { cause }), { key: SECRET }),
  'a long array': () => [...Array(100).fill(0), SECRET],
  'a long Set': () => new Set([...Array(100).keys(), SECRET]),
  'a long string': () => [`${'.'.repeat(10_000)}${SECRET}`],
};
const PLACES = {
  alone: (value) => [value],
  last: (value) => ['a', value],
  'in the middle': (value) => ['a', value, 'b'],
  'in fields': (value) => ['a', { value }],
  'in a Map': (value) => [new Map([['value', value]])],
  'in an Error': (value) => [Object.assign(new Error('outer'), { value })],
  '%O': (value) => ['%O', value],
};

describe.for(Object.keys(HIDERS))('what the console leaves out through %s', (hider) => {
  test('is not in the record, wherever it stands', () => {
    for (const [place, argsOf] of Object.entries(PLACES)) {
      const args = argsOf(HIDERS[hider]());
      expect(format(...args), place).not.toContain(SECRET);
      expect(JSON.stringify(recordOf(args)), place).not.toMatch(/tulip|unreadable/);
    }
  });

  test("is not in the record of debug's line", () => {
    expect(JSON.stringify(debugRecordOf(['%o', HIDERS[hider](), HIDERS[hider]()]))).not.toContain(SECRET);
  });
});

test('a secret is in the record of any nesting and directive only if the console prints it', () => {
  const wrappers = [
    (value) => ({ value }),
    (value) => [value],
    (value) => new Set([value]),
    (value) => new Map([[value, 1]]),
    (value) => new Error('a', { cause: value }),
    (value) => Object.assign(new (class Box {})(), { value }),
    (value) => ({ [inspect.custom]: () => ({ value }) }),
    (value) =>
      Object.assign(
        new (class Named {
          toString = () => 'named';
        })(),
        { value },
      ),
  ];
  const cores = [() => SECRET, ...Object.values(HIDERS)];
  fc.assert(
    fc.property(
      fc.constantFrom(...cores),
      fc.array(fc.constantFrom(...wrappers), { maxLength: 6 }),
      fc.constantFrom('', '%s', '%d', '%i', '%f', '%j', '%o', '%O', '%c'),
      (core, layers, directive) => {
        const args = [directive, layers.reduce((value, wrap) => wrap(value), core())];
        if (JSON.stringify(recordOf(args)).includes(SECRET)) expect(format(...args)).toContain(SECRET);
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test('what the console shows is in the record', () => {
  class Money {
    #cents = 1250;
    [inspect.custom](_, options, show) {
      return `${options.stylize('EUR', 'special')} ${show(this.#cents / 100, options)}`;
    }
  }
  const cycle = { at: new Date(0) };
  cycle.self = cycle;
  expect(recordOf(['charged', new Money(), new Private(), cycle])).toMatchObject({
    message: 'charged EUR 12.5 {"id":7}',
    at: '1970-01-01T00:00:00.000Z',
    self: '[circular]',
  });
  expect(recordOf([{ a: { b: { c: 1, d: { e: 1 } } } }]).a).toEqual({ b: { c: 1, d: '[Object]' } });
  expect(recordOf(['%j %s', new Private(), { toString: () => 'text' }]).message).toBe(
    `{"id":7,"key":"${SECRET}"} text`,
  );
});

test('an Error keeps its class, keys and cause, also one that Node inspects in its own way', () => {
  const error = Object.assign(new RangeError('outer', { cause: new Error('inner') }), { code: 'E_X' });
  expect(recordOf([error]).error).toMatchObject({
    name: 'RangeError',
    stack: error.stack,
    code: 'E_X',
    cause: { message: 'inner' },
  });
  try {
    process.getBuiltinModule('node:assert').equal(1, 2);
  } catch (failure) {
    expect(recordOf([failure]).error).toMatchObject({ name: 'AssertionError', code: 'ERR_ASSERTION' });
  }
  expect.assertions(4);
});

test('what toJSON hides stays hidden, and what custom inspection gives is redacted', () => {
  class Row {
    values = { id: 1, hash: SECRET };
    toJSON() {
      return { id: this.values.id };
    }
  }
  const account = { [inspect.custom]: () => ({ password: SECRET }) };
  expect(fieldsOf(recordOf(['a', { row: new Row(), account }], { redact: ['password'] }))).toEqual({
    row: { id: 1 },
    account: { password: '[redacted]' },
  });
});

test('a hidden key is hidden in the text of a custom inspection too', () => {
  class Account {
    password = SECRET;
    [inspect.custom]() {
      return `Account ${this.password}`;
    }
  }
  expect(recordOf([new Account()], { redact: ['password'] }).message).toBe('Account [redacted]');
});

test("the application's serializer for a class wins", () => {
  const serializers = [
    [Private, ({ key }) => key.length],
    [Sealed, () => 'sealed'],
    [GuardedError, ({ name }) => ({ name })],
  ];
  const record = recordOf(['a', { list: [new Private(), new Sealed(), new GuardedError('a')] }], {
    serializers,
  });
  expect(record.list).toEqual([SECRET.length, 'sealed', { name: 'Error' }]);
});

test('a request is a summary, and a frozen instance is shown', () => {
  const request = Object.assign(new IncomingMessage(new Socket()), { method: 'GET', rawHeaders: [SECRET] });
  expect(recordOf([request, Object.freeze(new Private()), Object.freeze(new Sealed())]).message).toBe(
    '{"type":"IncomingMessage","method":"GET"} {"id":7} Sealed(***)',
  );
});

test("the depth is the application's, and debug's own; proc-log has none", () => {
  const deep = { a: { b: { c: { d: 1 } } } };
  expect(debugRecordOf(['a', deep], { depth: 0 }).a).toBe('[Object]');
  const { provider, records } = setup();
  onTestFinished(captureProcLog({ provider }));
  procLog.log.info('a', deep);
  expect(fieldsOf(records[0])).toEqual(deep);
  inspect.defaultOptions.depth = null;
  onTestFinished(() => {
    inspect.defaultOptions.depth = 2;
  });
  expect(fieldsOf(recordOf(['a', deep]))).toEqual(deep);
});

test.for([
  [['\x1b[32mready\x1b[39m in \x1b[1m81\x1b[22m ms'], 'ready in 81 ms'],
  [['\x1b[%dm%s\x1b[0m', 33, '\x1b[38;2;1;2;3mslow'], 'slow'],
  [['\x1b[2K\x1b[1G\x1b]8;;https://a.test\x07link\x1b]8;;\x1b\\'], 'link'],
  [[['\x1b[31ma\x1b[0m'], new Error('\x1b[31mb\x1b[0m')], '["a"] Error: b'],
  [['%o', '\x1b[31ma'], '"a"'],
])('colours are taken out of %j', ([args, message]) => {
  for (const record of [recordOf(args), debugRecordOf(args)]) {
    expect(record.message).toBe(message);
    expect(JSON.stringify(record)).not.toContain('u001b');
  }
});

test('a colour does not hide a secret from a rule', () => {
  expect(recordOf(['key=\x1b[1mabc\x1b[22m'], { redact: [{ text: /key=\w+/ }] }).message).toBe('[redacted]');
});
