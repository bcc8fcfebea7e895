import { inspect } from 'node:util';
import { Cologne, Formatters, Loggers } from 'cologne';
import { onlyIn, secrets } from 'cologne/secrets';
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
class Box {
  constructor(inner) {
    this.inner = inner;
  }
}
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
    new Box(inner),
    new Map([[new Box(inner), [new Box(cycle)]]]),
    Object.assign(new Error(`quotes ${describe(inner)}`), { password: inner, box: new Box(inner) }),
    Object.assign(Object.create({ [inspect.custom]: (_depth, given, show) => show(inner, given) }), {
      password: inner,
    }),
  ][kind];
};
const value = fc.oneof(
  ordinary,
  text,
  fc.tuple(ordinary, fc.nat(13)).map((pair) => hostile(...pair)),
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
  { serializers: [[Box, ({ inner }) => inner]] },
  {
    serializers: [
      [Box, (box) => ({ box, password: box.inner })],
      [Error, ({ message }) => message],
    ],
    redact: ['password'],
  },
  {
    serializers: [
      [Box, ({ inner }) => inner.a.a],
      [Date, Number],
      [Map, (map) => [...map]],
    ],
  },
  {
    redact: [onlyIn({ properties: { a: { properties: { a: true } }, s: { items: { type: 'string' } } } })],
    onError() {},
  },
);
const describe = (input) => inspect(input, { depth: null, showHidden: true, showProxy: true });

function expectValid(record, line = new Formatters.Json().format(record)) {
  const parsed = JSON.parse(line);
  expect(matchesSchema(parsed), line).toBe(true);
  expect(parsed).toEqual({ ...record, _timestamp: `${record._timestamp}` });
  // With a key written twice, the line would be longer than the object that it parses to.
  expect(line.length).toBe(
    JSON.stringify(parsed).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, '\\u0000').length,
  );
  expect(line).not.toMatch(/[\0-\x1f\x7f-\x9f]|(?<!\\)(\\\\)*\\ud[89a-f]/);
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

test('the line that is made without a record says what the record does, for any call and configuration', () => {
  const fields = fc.dictionary(key, value, { maxKeys: 3 });
  const wide = fc
    .nat(40)
    .map((count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`k${n}`, n])));
  const call = fc.tuple(message, fc.array(fc.oneof(argument, wide), { maxLength: 3 }));
  const bound = fc.tuple(fields, fields, fc.oneof(fields, wide));
  const property = fc.property(
    text,
    call,
    bound,
    options,
    fc.boolean(),
    (name, [first, rest], [all, scope, own], given, template) => {
      const lines = [];
      const direct = setup({
        ...given,
        template,
        fields: all,
        loggers: [new Loggers.Stream({ stream: { write: (line) => lines.push(line) } })],
      });
      const indirect = setup({ ...given, template, fields: all });
      for (const { provider } of [direct, indirect]) {
        const log = provider(name).child(own);
        // The JSON of bound fields is kept once they have been used a few times.
        provider.withContext(scope, () =>
          [first, ...Array(9).fill('x'), first].map((each) => log(each, ...(each === 'x' ? [] : rest))),
        );
      }
      expect(direct.errors).toEqual([]);
      for (const index of [0, 10]) {
        const line = lines[index].slice(0, -1);
        const record = { ...indirect.records[index], _timestamp: BigInt(JSON.parse(line)._timestamp) };
        expectValid(record, line);
      }
    },
  );
  fc.assert(property, { seed: 12, numRuns: 400 });
});

test('any text and any number are written as JSON.stringify has them, but for half a surrogate pair', () => {
  const units = [
    ...'a"\\\n\t\0\x7f\x85é€日\u2028\u202f\u2066\ufffd😀',
    '\ud83d',
    '\ude00',
    'a long run of plain text ',
  ];
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.maxSafeInteger(),
    fc.integer().map((n) => n / 1000),
    fc.maxSafeInteger().map((n) => n / 100),
  );
  const property = fc.property(
    fc.string({ unit: fc.constantFrom(...units), maxLength: 30 }),
    fc.string({ unit: fc.constantFrom('\n', '"', '日'), minLength: 40 }),
    number,
    (a, b, n) => {
      const expected = JSON.stringify({ [`k${a.toWellFormed()}`]: [a.toWellFormed(), b, n] }).replace(
        /[\x7f-\x9f\u2028\u2066]/g,
        (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
      );
      const line = new Formatters.Json().format(new Cologne().buildLog('x', 6, { [`k${a}`]: [a, b, n] }));
      expect(line.slice(line.indexOf('"x",') + 4)).toBe(expected.slice(1));
    },
  );
  fc.assert(property, { seed: 13, numRuns: 2000 });
});

test('a series of measurements is written as the record has it, whatever else it holds and wherever it is cut', () => {
  const item = fc.oneof({ arbitrary: fc.double(), weight: 9 }, value);
  const budget = fc.constantFrom(
    {},
    { limits: { breadth: 10 } },
    { limits: { size: 1000 } },
    { redact: ['a.3'] },
  );
  const property = fc.property(fc.array(item, { minLength: 16 }), budget, (items, given) => {
    const lines = [];
    const direct = setup({
      ...given,
      loggers: [new Loggers.Stream({ stream: { write: (line) => lines.push(line) } })],
    });
    const indirect = setup(given);
    const a = [...items, Math.PI];
    for (const { log } of [direct, indirect]) log('x', { a, b: [a], c: 1 });
    const line = lines[0].slice(0, -1);
    expectValid({ ...indirect.records[0], _timestamp: BigInt(JSON.parse(line)._timestamp) }, line);
  });
  fc.assert(property, { seed: 26, numRuns: 300 });
});

test('any date reads as toJSON has it, whichever came before', () => {
  const near = fc.tuple(
    fc.constantFrom(0, 1.7e12, -1e14, 8.6e15),
    fc.oneof(fc.integer({ min: -2e8, max: 2e8 }), fc.integer({ min: -2000, max: 2000 })),
  );
  const dates = fc.sample(near, { seed: 5, numRuns: 3000 }).map(([day, ms]) => new Date(day + ms));
  const { log, records } = setup();
  log('x', { dates, sorted: dates.toSorted((a, b) => a - b) });
  expect(records[0].dates).toEqual(dates.map((date) => date.toJSON()));
  expect(records[0].sorted).toEqual(dates.toSorted((a, b) => a - b).map((date) => date.toJSON()));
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
