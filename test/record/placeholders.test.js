import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldsOf, setup } from '../support/index.js';

const KEYS = ['a', 'ab', 's', 'dms', 'db', '20', 'c3', 'a/%s', '%a', 'a b', '', 'ü', 'error', 'message', '0'];
const piece = fc.constantFrom(
  ...KEYS.map((key) => `%${key}`),
  ...'% %% %d %j %dü %C3%BC . .a / x'.split(' '),
  ' ',
);
const fields = fc.dictionary(fc.constantFrom(...KEYS), fc.constantFrom(1, 'v', { a: 2 }), { maxKeys: 3 });
const argument = fc.oneof(
  fields,
  fc.constantFrom(5, 'text', null, undefined, ['x'], [...'abcdefghijklmnopqrstuvwxyz'], new Error('lost')),
  fields.map((each) => Object.create(each)),
  fields.map((each) => Object.assign(new Error('lost'), each)),
  fields.map((each) => () => each),
);

test('FULL-40: a message reads the same whether it is parsed in full or only where its arguments fit', () => {
  // With so many keys the whole message is parsed. They are not enumerable, and so are no fields.
  const crowded = {};
  for (let n = 0; n < 1001; n++) Object.defineProperty(crowded, `unused${n}`, { value: n });
  const property = fc.property(
    fc.array(piece, { maxLength: 8 }),
    fc.array(argument, { maxLength: 3 }),
    fields,
    (pieces, args, bound) => {
      const { log, records } = setup();
      for (const last of [{}, crowded]) log.child(bound)(pieces.join(''), ...args, last);
      const [narrow, full] = records.map((record) => [record.message, fieldsOf(record)]);
      expect(narrow).toEqual(full);
    },
  );
  fc.assert(property, { seed: 25, numRuns: 3000 });
});

test('an instance whose prototypes have no end does not hold up the call', () => {
  const endless = () => new Proxy({}, { getPrototypeOf: endless });
  const { log, records } = setup();
  log('100%sure of %a', endless(), { a: 1 });
  expect(records[0].message).toMatch(/^100%sure of 1/);
});

test('a name finds a key that an instance has and does not list', () => {
  const row = new Proxy(new (class Row {})(), {
    has: (_target, key) => key === 'id',
    get: (_target, key) => (key === 'id' ? 7 : undefined),
  });
  const { log, records } = setup();
  log('row %id', row);
  expect(records[0].message).toBe('row 7');
});
