import { inspect } from 'node:util';
import { Cologne, Formatters } from 'cologne';
import { secrets } from 'cologne/secrets';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldsOf, matchesSchema, schema, setup } from '../support/index.js';

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('\ud800', 'a\nb\x1b[2J\x9b', '"\\', 'http://a:b@c'),
);
const key = fc.oneof(
  text,
  fc.constantFrom(
    'a',
    's',
    '0',
    'error',
    'password',
    'toJSON',
    '__proto__',
    'constructor',
    'name',
    'stack',
    'message_',
    ...Object.keys(schema.properties),
  ),
);
const ordinary = fc.anything({
  key,
  stringUnit: 'binary',
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
});
const hostile = (inner, kind) => {
  const fail = () => {
    throw inner;
  };
  const cycle = { inner };
  cycle.a = [cycle];
  return [
    cycle,
    fail,
    () => inner,
    { toJSON: fail },
    { toJSON: () => inner },
    Object.defineProperty({}, 'a', { get: fail, enumerable: true }),
    Object.assign(new Error('e', { cause: inner }), {
      message: Object(inner) === inner ? {} : inner,
      errors: inner,
    }),
    new Proxy({}, { ownKeys: fail, get: fail }),
    new (class {
      a = inner;
      message = inner;
      _level = inner;
    })(),
    Symbol('s'),
  ][kind];
};
const value = fc.oneof(
  ordinary,
  text,
  fc.tuple(ordinary, fc.nat(9)).map((pair) => hostile(...pair)),
);
const argument = fc.oneof(value, fc.dictionary(key, value));
const piece = fc.oneof(
  text,
  key.map((name) => `%${name}`),
  fc.constantFrom('%s', '%d', '%j', '%%', '%a.a', '%a.0.inner', ' ', '.'),
);
const message = fc.oneof(
  fc.array(piece).map((pieces) => pieces.join('')),
  argument,
);
const options = fc.constantFrom(
  {},
  { redact: secrets },
  { redact: ['*'] },
  { limits: { string: 4, depth: 2, breadth: 2, size: 1000 } },
);
const describe = (input) => inspect(input, { depth: null, showHidden: true, showProxy: true });

function expectValid(record) {
  const line = new Formatters.Json().format(record);
  const parsed = JSON.parse(line);
  expect(matchesSchema(parsed), line).toBe(true);
  expect(parsed).toEqual({ ...record, _timestamp: `${record._timestamp}` });
  // With a key written twice, the line would be longer than the object that it parses to.
  expect(line.length).toBe(
    JSON.stringify(parsed).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, '\\u0000').length,
  );
  expect(line).not.toMatch(/[\0-\x1f\x7f-\x9f]/);
  for (const formatter of [new Formatters.Simple(), new Formatters.Token(), new Formatters.Pretty()]) {
    expect(formatter.format(record).replaceAll('\n    │ ', '')).not.toMatch(/[\0-\x1f\x7f-\x9f\u2028\u2029]/);
  }
}

test('FULL-2, JSON-1, JSON-2, OUT-5: any call returns, changes nothing, and gives one valid line', () => {
  const property = fc.property(
    text,
    message,
    fc.array(argument, { maxLength: 3 }),
    options,
    (name, first, rest, given) => {
      const { provider, records, errors } = setup(given);
      const before = describe([first, rest]);
      provider(name)(first, ...rest);
      expect(describe([first, rest])).toBe(before);
      expect([errors, records.length]).toEqual([[], 1]);
      expectValid(records[0]);
    },
  );
  fc.assert(property, { seed: 20_160_121, numRuns: 1500 });
});

test('any item and any meta give a Cologne a valid record', () => {
  const property = fc.property(argument, fc.dictionary(key, value), options, (item, meta, given) => {
    expectValid(new Cologne(given).buildLog(item, 3, meta));
  });
  fc.assert(property, { seed: 2, numRuns: 700 });
});

test('JSON data comes out as it went in', () => {
  const property = fc.property(
    fc.oneof(fc.jsonValue(), fc.array(fc.oneof(fc.integer(), fc.maxSafeInteger()))),
    (data) => {
      const { log, records } = setup();
      log('x', { data });
      const written = JSON.parse(new Formatters.Json().format(records[0]));
      expect(JSON.stringify(fieldsOf(written))).toBe(JSON.stringify({ data }));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 300 });
});
