import { Formatters } from 'cologne';
import { Cobalt } from 'cologne/cobalt';
import { expect, test } from 'vitest';
import { fieldsOf, parseLines, setup } from '../../support/index.js';

function open(options) {
  const records = [];
  const cobalt = new Cobalt.Console({ loggers: [{ log: (record) => records.push(record) }], ...options });
  return { cobalt, records };
}

const fail = () => {
  throw new Error('from the callback');
};

test('each method has its level, and each argument a valid record', () => {
  const { cobalt, records } = open();
  for (const method of ['log', 'info', 'notice', 'warn', 'error']) cobalt[method](method);
  cobalt.info('100%s', { id: 1 }, undefined);
  const lines = parseLines(records.map((record) => `${new Formatters.Json().format(record)}\n`).join(''));
  expect(lines.map(({ _level, message }) => `${_level} ${message}`)).toEqual([
    ...['7 log', '6 info', '5 notice', '4 warn', '3 error'],
    ...['6 100%s', '6 {"id":1}', '6 undefined'],
  ]);
  expect(lines[0]._from).toBe('Generic Cobalt Logger');
  expect(Object.keys(fieldsOf(records[0]))).toEqual([]);
});

test('loggers come and go, and one that throws does not stop the others', () => {
  const errors = [];
  const { cobalt, records } = open({ onError: (error) => errors.push(error.message) });
  const broken = { log: fail };
  cobalt.addLogger(broken);
  cobalt.log('one');
  cobalt.removeLogger(broken);
  cobalt.from = 'renamed';
  cobalt.log('two');
  expect(records.map(({ _from }) => _from)).toEqual(['Generic Cobalt Logger', 'renamed']);
  expect(errors).toEqual(['from the callback']);
});

test('indent and outdent hold from then on, or for a callback, and stop at zero', () => {
  const { cobalt, records } = open();
  cobalt.indent().log('a');
  cobalt.indent(() => cobalt.log('b')).outdent(() => cobalt.log('c'));
  cobalt.log('d');
  cobalt.outdent().outdent();
  cobalt.outdent(() => cobalt.log('e')).log('f');
  cobalt.indent().log('g');
  expect(records.map((record) => record._indentLevel ?? 0)).toEqual([1, 2, 0, 1, 0, 0, 1]);
});

test('color holds from then on or for a callback, and is cleared without a name', () => {
  const { cobalt, records } = open();
  cobalt.color('red').log('a');
  cobalt.color('blue', () => cobalt.log('b')).color(() => cobalt.log('c'));
  cobalt.log('d');
  cobalt.color().log('e');
  expect(records.map((record) => record._color)).toEqual(['red', 'blue', undefined, 'red', undefined]);
});

test('state is restored when a callback throws', () => {
  const { cobalt, records } = open();
  cobalt.indent().color('red');
  expect(() => cobalt.indent(() => cobalt.color('blue', () => cobalt.indent().indent(fail)))).toThrow(
    'callback',
  );
  expect(() => cobalt.outdent(fail)).toThrow('callback');
  cobalt.log('after');
  expect(fieldsOf(records[0])).toEqual({ _indentLevel: 1, _color: 'red' });
});

test('separator and space', () => {
  const { cobalt, records } = open();
  cobalt.indent().separator().outdent().space().space(2).space(0);
  expect(records.map(fieldsOf)).toEqual([{ _indentLevel: 1, _separator: true }, {}, {}, {}]);
  expect(records.map((record) => record.message)).toEqual(['', '', '', '']);
});

test('buildLog and extendLog make records without logging them', () => {
  const { cobalt, records } = open({ from: 'app' });
  expect(cobalt.buildLog('a')).toMatchObject({ _level: 7, _from: 'app', message: 'a' });
  expect(cobalt.buildLog('a', 0)._levelString).toBe('emerg');
  const extended = cobalt.extendLog({ message: 'b', _level: 3, _levelString: 'ERROR', _color: 'red', id: 7 });
  expect(records).toEqual([]);
  cobalt.indent().log(extended);
  expect(records[0]).toMatchObject({ _level: 3, _levelString: 'error', message: 'b' });
  expect(fieldsOf(records[0])).toEqual({ _color: 'red', id: 7 });
  expect(cobalt.extendLog({ _level: 99 })).toMatchObject({ _level: 7, _level_: 99, message: '' });
});

test.for([1420819343102.5, 1420819343102500])('an object in the old format, at %d, is converted', (time) => {
  const { cobalt, records } = open();
  const old = { _cobaltLog: true, _version: '1.1.3', _timestamp: time, _from: 'page', id: 1 };
  cobalt.log({ ...old, _level: 4, _levelString: 'WARN', message: { step: 2 } });
  expect(records).toEqual([
    {
      _timestamp: 1420819343102500000n,
      _cologneLog: '2.0.0',
      _from: 'page',
      _level: 4,
      _levelString: 'warning',
      message: '{"step":2}',
      step: 2,
      id: 1,
    },
  ]);
});

test('now gives microseconds, which extendLog takes', () => {
  const { cobalt } = open();
  const before = Date.now();
  const time = cobalt.now();
  expect(time).toBeGreaterThanOrEqual(before * 1000);
  expect(time).toBeLessThan((Date.now() + 1) * 1000);
  expect(cobalt.extendLog({ _timestamp: time })._timestamp).toBe(BigInt(time) * 1000n);
});

test('a value that cannot be read does not throw', () => {
  const { cobalt, records } = open();
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  cobalt.log(proxy, Object.defineProperty({ _cobaltLog: true }, 'bad', { get: fail, enumerable: true }));
  expect(records.map((record) => record.message)).toEqual([
    expect.stringContaining('unreadable'),
    expect.stringContaining('unreadable: from the callback'),
  ]);
});

test('a provider is a logger for a Console, and the options of Cologne apply', () => {
  const { provider, records } = setup();
  new Cobalt.Console({ loggers: [provider], redact: ['password'] })
    .indent()
    .warn({ message: 'a', password: 'x' });
  expect(records).toMatchObject([{ _level: 4, _indentLevel: 1, password: '[redacted]' }]);
});

test('wrong arguments are refused by name', () => {
  const { cobalt } = open();
  expect(() => new Cobalt.Console({ loggers: [{}] })).toThrow('"loggers"');
  expect(() => cobalt.space(-1)).toThrow('lines of space');
  expect(() => cobalt.indent(2)).toThrow('callback must be a function');
  expect(() => cobalt.color(1)).toThrow('name of a color');
  expect(() => cobalt.extendLog('a')).toThrow('extendLog');
});
