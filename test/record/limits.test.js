import { Formatters } from 'cologne';
import { expect, test } from 'vitest';
import { fieldsOf, setup } from '../support/index.js';

const json = (record) => new Formatters.Json().format(record);
function recordOf(args, options) {
  const { log, records } = setup(options);
  log(...args);
  return records[0];
}

test('REC-7: a 200 MB string is cut wherever it stands, with one count', () => {
  const huge = 'x'.repeat(200_000_000);
  const cut = `${'x'.repeat(100_000)}…[cut 199900000 characters]`;
  expect(recordOf([huge]).message).toBe(cut);
  expect(recordOf([huge, {}]).message).toBe(cut);
  expect(recordOf(['%huge', { huge }])).toMatchObject({ message: cut, huge: cut });
  expect(Object.keys(fieldsOf(recordOf(['key', { [huge.slice(0, 100_009)]: 1 }])))[0]).toMatch(
    /x…\[cut 9 characters]$/,
  );
});

test('100,000 levels of nesting are cut at the depth', () => {
  let value = {};
  for (let level = 0; level < 100_000; level++) value = { value };
  expect(json(recordOf(['deep', value]))).toContain(`${'"value":{'.repeat(64)}"value":"[cut: too deep]"`);
  expect(json(recordOf(['deep', value], { limits: { depth: 500 } })).split('{')).toHaveLength(502);
});

test('a graph that shares references costs no more than the size allows', () => {
  let reads = 0;
  let node = {};
  for (let level = 0; level < 60; level++) {
    const get = (
      (inner) => () =>
        ++reads && inner
    )(node);
    node = Object.defineProperties({}, { a: { get, enumerable: true }, b: { get, enumerable: true } });
  }
  const line = json(recordOf(['2^60 leaves: %node %node %node', { node, last: 'kept' }]));
  expect(reads).toBeLessThan(125_000);
  expect(line.length).toBeLessThan(1_100_000);
  expect(line).toMatch(/\[cut \d+ keys].*"last":"kept"}$/);
});

test('a big collection that is met again and again at the depth limit is not listed each time', () => {
  let listed = 0;
  const map = new Map(Array.from({ length: 10_000 }).entries());
  map[Symbol.iterator] = () => ++listed && map.entries();
  recordOf(['x', { list: new Array(5000).fill(map) }], { limits: { depth: 1 } });
  expect(listed).toBeLessThan(20);
});

test('bound fields, the context and the message share one size', () => {
  const big = () => Object.fromEntries(Array.from({ length: 50 }, () => [Math.random(), 'x'.repeat(900)]));
  const { provider, log, records } = setup({ limits: { size: 10_000 }, fields: big() });
  provider.withContext(big(), () => log.child(big()).child(big())('y'.repeat(20_000), big(), big()));
  expect(json(records[0]).length).toBeLessThan(10_500);
});

test('a context that is entered again and again does not use up the size', () => {
  const { log, records } = setup({ limits: { size: 1000 } });
  let child = log;
  for (let turn = 0; turn < 1000; turn++) child = child.child({ turn });
  child('last', { own: 1 });
  expect(fieldsOf(records[0])).toEqual({ turn: 999, own: 1 });
});

test('each limit can be set, and a cut never splits a character', () => {
  const limits = { string: 5, depth: 1, breadth: 3 };
  const record = recordOf(['1234😀', { list: [1, [2], 3, 4], b: 'abcde', c: 1, d: 1 }], { limits });
  expect(record.message).toBe('1234…[cut 2 characters]');
  expect(fieldsOf(record)).toEqual({
    list: [1, '[cut: too deep]', 3, '[cut 1 items]'],
    b: 'abcde',
    c: 1,
    '…': '[cut 1 keys]',
  });
});

test('keys that are cut to the same text both stay', () => {
  const record = recordOf(['x', { abcd1: 1, abcd2: 2 }], { limits: { string: 3 } });
  expect(Object.values(fieldsOf(record))).toEqual([1, 2]);
});

test('what people really log is not cut', () => {
  const rows = Array.from({ length: 2000 }, (_, id) => ({ id, name: `user ${id}`, tags: ['a', 'b'] }));
  const context = { rows, body: 'x'.repeat(65_536) };
  expect(fieldsOf(recordOf(['result', context]))).toEqual(context);
});
