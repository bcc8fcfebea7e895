import { Formatters, Loggers } from 'cologne';
import { assertLogged, assertValidLog, capture, matchers } from 'cologne/testing';
import { describe, expect, test } from 'vitest';

expect.extend(matchers);

const error = Object.assign(new TypeError('declined'), { code: 'E_CARD' });
const logs = capture(() => {
  const log = process.logging('shop');
  log('order %id', { id: 7, name: 'tea', items: [{ sku: 'a', count: 2 }], at: new Date(0), big: 10n });
  log.child('pay').error('payment failed', error);
  log.emerg('down\n\x1b[2J');
});
const [record] = logs.records;

describe('toHaveLogged', () => {
  test.for([
    [undefined],
    ['order 7'],
    [/FAILED/gi],
    [expect.stringContaining('rder')],
    [{ level: 0 }],
    [{ level: 'error', name: 'shop:pay', message: /^payment/ }],
    [{ name: /^shop$/, fields: { name: 'tea', id: expect.any(Number), absent: undefined } }],
    [{ fields: { items: [{ sku: 'a' }], at: new Date(0), big: 10n } }],
    [{ fields: { error } }],
  ])('finds %o', ([expected]) => {
    expect(logs).toHaveLogged(expected);
    assertLogged(logs, expected);
    expect(() => expect(logs).not.toHaveLogged(expected)).toThrow('Expected no record matching');
  });

  test.for([
    ['order'],
    [{ level: 'warn' }],
    [{ level: 'error', name: 'shop' }],
    [{ level: 0, message: 'order 7' }],
    [{ fields: { id: '7' } }],
    [{ fields: { id: /7/ } }],
    [{ fields: { items: [] } }],
    [{ fields: { at: new Date(1) } }],
    [{ fields: { error: new TypeError('other') } }],
    [{ fields: { constructor: expect.anything() } }],
    [{ message: 'order 7', fields: { id: undefined } }],
  ])('does not find %o', ([expected]) => {
    expect(logs).not.toHaveLogged(expected);
    assertLogged(logs, expected, 0);
    expect(() => assertLogged(logs, expected)).toThrow('Expected a record matching');
  });

  test('counts, and takes an array or a Memory logger', () => {
    const memory = new Loggers.Memory();
    memory.log(...logs.records);
    for (const source of [memory, logs.records]) expect(source).toHaveLogged({ name: 'shop' }, 2);
    expect(() => expect(logs).toHaveLogged({ name: 'shop' }, 1)).toThrow(
      /^Expected 1 record .* and found 2\./,
    );
    expect(() => expect([]).toHaveLogged()).toThrow('Nothing was logged.');
  });

  test('a failure lists what was logged, a bounded line a record', () => {
    const many = [...logs.records, ...new Array(30).fill({ ...record, message: 'x'.repeat(1000) })];
    const lines = matchers.toHaveLogged(many, 'other').message().split('\n');
    expect(lines[0]).toBe("Expected a record matching 'other', and found 0. Logged:");
    expect(lines[1]).toMatch(/^ {2}info shop: order 7 \{ id: 7, name: 'tea'/);
    expect(lines[3]).toBe(String.raw`  emerg shop: down\n\u001b[2J`);
    expect(lines[4]).toHaveLength(303);
    expect(lines.slice(21)).toEqual(['  and 13 more']);
  });

  test.for([
    [logs, [{ mesage: 'a' }], 'must be one of level, name, message, fields; got "mesage"'],
    [logs, [{ level: 'fatal' }], 'option "level"'],
    [logs, [7], 'a message, a RegExp or'],
    [logs, ['a', -1], 'the number of records'],
    [logs, [{ fields: { id: new Set() } }], 'written as the record holds it'],
    [undefined, ['a'], 'a capture or an array of records'],
    [Promise.resolve(logs), ['a'], 'a capture or an array of records'],
  ])('a mistake throws, also after .not (%#)', ([received, args, message]) => {
    expect(() => expect(received).not.toHaveLogged(...args)).toThrow(message);
  });
});

describe('toBeValidLog', () => {
  const line = new Formatters.Json().format(record);

  test.for([
    [logs],
    [logs.records],
    [{ ...record, records: [] }],
    [JSON.parse(line)],
    [`${line}\r\n\n${line}\n`],
  ])('accepts a capture, records and JSON lines (%#)', ([received]) => {
    expect(received).toBeValidLog();
    assertValidLog(received);
    expect(() => expect(received).not.toBeValidLog()).toThrow('every record is valid');
  });

  test.for([
    [[record, { ...record, _level: 9 }], 'record 2: _level: found the number 9'],
    [`${line}\n\nhello`, 'line 3: not JSON'],
    [null, 'found null, expected a record'],
    [[], 'found no records'],
    ['\n', 'found no records'],
  ])('says what is wrong, and where (%#)', ([received, message]) => {
    expect(received).not.toBeValidLog();
    expect(() => assertValidLog(received)).toThrow(message);
  });

  test("takes a team's schema", () => {
    const schema = { required: ['id'] };
    expect(record).toBeValidLog({ schema });
    expect(() => expect(logs).toBeValidLog({ schema })).toThrow('record 2: id: found nothing');
  });
});
