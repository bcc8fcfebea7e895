import { Cologne, Formatters } from 'cologne';
import { expect, test } from 'vitest';

const _timestamp = BigInt(new Date(2016, 0, 21, 5, 50, 36, 505).getTime()) * 1_000_000n;
const pretty = (message, meta, options, level = 6) =>
  new Formatters.Pretty(options).format(
    new Cologne({ from: 'app' }).buildLog(message, level, { _timestamp, ...meta }),
  );
const below = (text) => text.split('\n    │ ').slice(1);
const errorAt = (message, frames, options) =>
  Object.assign(new Error(message, options), {
    stack: [`Error: ${message}`, ...frames.map((frame) => `    at ${frame}`)].join('\n'),
  });

test('columns are aligned, in local time', () => {
  expect([pretty('one'), pretty('two', { _from: 'app:db' }, {}, 4)]).toEqual([
    '05:50:36.505 INFO    app            one',
    '05:50:36.505 WARNING app:db         two',
  ]);
  expect(pretty('x', {}, { date: true, nameWidth: 0 })).toBe('2016-01-21 05:50:36.505 INFO    app x');
});

test('short fields stand on the line, quoted only where they could be misread', () => {
  expect(pretty('x', { a: 'word', b: 'two words', c: '12', d: 12, e: '', f: { g: [1, null] } })).toMatch(
    / x {2}a=word b="two words" c="12" d=12 e="" f={g: \[1, null]}$/,
  );
});

test('long data goes below, cut at maxLines', () => {
  const rows = Array.from({ length: 30 }, (_, id) => ({ id }));
  expect(below(pretty('first\nsecond', { rows, sql: 'SELECT 1\nFROM t' }, { maxLines: 2 }))).toEqual([
    'second',
    'rows:',
    '  0: {id: 0}',
    '  1: {id: 1}',
    '  … 28 more lines',
    'sql:',
    '  SELECT 1',
    '  FROM t',
  ]);
  expect(below(pretty('x', { rows }))).toHaveLength(22);
  expect(below(pretty('x', { rows }, { maxLines: Infinity }))).toHaveLength(31);
});

test('a stack is cut, but its fields and causes are not lost', () => {
  const cause = Object.assign(errorAt('inner', ['c']), { errors: [errorAt('part', ['d'])] });
  const error = Object.assign(errorAt('outer', ['a', 'b'], { cause }), { code: 'E' });
  expect(below(pretty('x', { error }, { maxLines: 1 }))).toEqual([
    'error: Error: outer',
    '  at a',
    '  … 1 more line',
    '  code: E',
    'caused by: Error: inner',
    '  at c',
    '  errors[0]: Error: part',
    '    at d',
  ]);
});

test('a name and a flow each keep their own colour', () => {
  const colorOf = (text, word) => new RegExp(`38;5;(\\d+)m\\[?${word}`).exec(text)[1];
  const names = ['app', 'db', 'http', 'cache', 'queue'];
  const colors = () =>
    names.map((_from) => colorOf(pretty(`${Math.random()}`, { _from }, { colorize: true }), _from));
  expect(colors()).toEqual(colors());
  expect(new Set(colors()).size).toBeGreaterThan(2);
  const flow = (id) =>
    colorOf(pretty('x', { _sequence: { id, direction: 'step', elapsed: 0 } }, { colorize: true }), id);
  expect(new Set(['a:1', 'a:2', 'a:3'].map(flow)).size).toBe(3);
});

test('a sequence shows its arrow and time, and the caller its place', () => {
  const meta = {
    _sequence: { id: 'http:1', direction: 'failure', elapsed: 4.4 },
    _caller: { file: '/a.js', line: 3 },
  };
  expect(pretty('x', meta)).toMatch(/ \[http:1 ⇍ 4ms] x {2}\(\/a\.js:3\)$/);
});

test.for([
  ['注文', 10],
  ['주문:db', 7],
  ['📦', 12],
  ['e\u0301', 13],
])('the name %s is padded by its columns', ([_from, spaces]) => {
  expect(pretty('x', { _from })).toBe(`05:50:36.505 INFO    ${_from}${' '.repeat(spaces)} x`);
});

test('a message of many lines is shown once, also where the stack has no frames', () => {
  const error = errorAt('one\ntwo', []);
  for (const text of [pretty(error), pretty('failed', { error })]) expect(text.match(/two/g)).toHaveLength(1);
  expect(below(pretty('x', { error: Object.assign(new Error('a'), { stack: 'f@a.js:1:2' }) }))).toEqual([
    'error: Error: a',
    '  f@a.js:1:2',
  ]);
});

test("the application's frames stand out from Node's and a dependency's", () => {
  const frames = [
    'f (/app/a.js:1:2)',
    'g (/app/node_modules/b/b.js:1:2)',
    'h (node:internal/c:1:2)',
    'Array.map (<anonymous>)',
  ];
  const lines = pretty('x', { error: errorAt('e', frames) }, { colorize: true })
    .split('\n')
    .slice(2);
  expect(lines.map((line) => line.includes('\x1b[90mat '))).toEqual([false, true, true, true]);
});
