import { Cologne, Formatters, Loggers } from 'cologne';
import { expect, test } from 'vitest';
import { fieldsOf, parseLines, runScript } from '../support/index.js';

function setup(options) {
  const memory = new Loggers.Memory();
  return { co: new Cologne({ loggers: [memory], ...options }), memory };
}

test('each argument is a record, each method a level, and nothing is filtered', () => {
  const { co, memory } = setup();
  co.log('100%s', 2);
  for (const method of ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'])
    co[method](method);
  expect(memory.records.map((record) => `${record._level}${record.message}`).join()).toBe(
    '6100%s,62,0emerg,1alert,2crit,3error,4warn,5notice,6info,7debug',
  );
  expect(memory.records[0]).toMatchObject({ _from: 'Generic Cologne Logger', _cologneLog: '2.0.0' });
});

test('an object gives its keys as fields, and its JSON as the message if it has none', () => {
  const { co, memory } = setup({ from: 'Server' });
  co.log({ a: 1 }, { message: 'own', b: 2 }, new Error('failed'));
  expect(memory.records).toMatchObject([
    { _from: 'Server', message: '{"a":1}', a: 1 },
    { message: 'own', b: 2 },
    { message: 'failed', error: { name: 'Error' } },
  ]);
});

test('buildLog builds without logging; level 0 is a level', () => {
  const { co, memory } = setup();
  expect([co.buildLog('x')._level, co.buildLog('x', 0)._levelString, co.buildLog('x', null)._level]).toEqual([
    6,
    'emerg',
    6,
  ]);
  expect(memory.records).toEqual([]);
});

test('meta sets valid header fields, and keeps invalid ones as fields', () => {
  const { co } = setup();
  const header = {
    _from: 'other',
    _timestamp: 5n,
    _level: 0,
    _indentLevel: 2,
    _color: 'red',
    _separator: true,
  };
  expect(co.buildLog('x', 6, { ...header, a: 1 })).toMatchObject({ ...header, _levelString: 'emerg', a: 1 });
  const record = co.buildLog('x', 6, { _level: 'high', _timestamp: 5, _sequence: {}, message: 'm' });
  expect(fieldsOf(record)).toEqual({ _level_: 'high', _timestamp_: 5, _sequence_: {}, message_: 'm' });
  expect(co.buildLog('x', 6, { _levelString: 'crit' })._level).toBe(2);
});

test('a record passes log() as it is, and a level method sends a copy', () => {
  const { co, memory } = setup();
  const record = Object.freeze(new Cologne({ from: 'elsewhere' }).buildLog('x', 7));
  co.log(record);
  co.error(record);
  expect(memory.records[0]).toBe(record);
  expect(memory.records[1]).toEqual({ ...record, _level: 3, _levelString: 'error' });
});

test('REC-8, VER-1: records are known by their keys, in both forms, and other versions are not', () => {
  const { co, memory } = setup();
  const record = {
    _timestamp: 5n,
    _cologneLog: '2.0.0',
    _from: 'by hand',
    _level: 4,
    _levelString: 'warning',
    message: 'x',
    a: 1,
  };
  co.log(
    record,
    { ...record, _timestamp: '5' },
    { ...record, _cologneLog: '1.0.0' },
    { ...record, _level: 3 },
  );
  expect(memory.records.slice(0, 2)).toEqual([record, record]);
  expect(memory.records.slice(2)).toMatchObject([
    { _level: 6, _cologneLog_: '1.0.0' },
    { _level: 3, _levelString: 'error' },
  ]);
});

test('a record that was extended by hand is still written as valid JSON', () => {
  const record = Object.assign(new Cologne().buildLog('x'), { date: new Date(0), big: 1n, gone: undefined });
  record.self = record;
  expect(parseLines(`${new Formatters.Json().format(record)}\n`)).toMatchObject([
    { date: '1970-01-01T00:00:00.000Z', big: '1' },
  ]);
});

test.for([{ _level: 'warn' }, { _timestamp: '"' }, { _from: undefined }])(
  'so is one whose header has %j',
  (edit) => {
    const line = new Formatters.Json().format({ ...new Cologne().buildLog('x'), ...edit });
    expect(parseLines(`${line}\n`)).toMatchObject([{ message: 'x' }]);
  },
);

test('a record that holds more than JSON values reaches the loggers as a snapshot', () => {
  const { co, memory } = setup();
  let node = {};
  for (let level = 0; level < 60; level++) node = { a: node, b: node };
  co.log({ ...co.buildLog('x', 3), n: 1n }, { ...co.buildLog('y'), node });
  expect(memory.records[0]).toMatchObject({ _level: 3, n: '1' });
  expect(JSON.stringify(memory.records[1].node)).toContain('[cut');
});

test('a subclass can wrap a method, and version 1 has its names', () => {
  class Loud extends Cologne {
    log(text) {
      super.log(`${text}!`);
    }
  }
  const memory = new Cologne.Logger.Memory();
  new Loud({ loggers: [memory] }).log('x');
  expect(memory.records[0].message).toBe('x!');
  expect(Cologne.Formatter).toBe(Formatters);
});

test('a program for version 2 runs, whatever COLOGNE_LEVEL says', async () => {
  const { stdout, stderr } = await runScript(
    `const { Cologne, Loggers, Formatters } = cologne;
    const co = new Cologne({
      from: 'Worker',
      loggers: [
        new Loggers.Console({ formatter: new Formatters.Token({ formatString: '{{_from}}: {{message}}' }) }),
        new Loggers.File({ file: 'out.log', formatter: new Formatters.Simple() }),
      ],
    });
    co.addLogger(new Loggers.Console({ formatter: { format: (record) => '*' + record.message + '*' } }));
    co.log('a %s');
    co.error('b');
    process.on('exit', () => console.log(require('fs').readFileSync('out.log', 'utf8').replace(/\\d/g, '0')));`,
    { env: { COLOGNE_LEVEL: 'off' } },
  );
  const time = '[0000-00-00T00:00:00.000Z]';
  expect(stdout).toBe(`Worker: a %s\n*a %s*\n${time}[INFO] Worker: a %s\n${time}[ERROR] Worker: b\n\n`);
  expect(stderr).toBe('Worker: b\n*b*\n');
});
