import { expect, test } from 'vitest';
import { cli, line } from './support.js';

const check = (schema, fields, others) =>
  cli(['validate', '--schema=s/a.json'], {
    files: Object.fromEntries(
      Object.entries({ 'a.json': schema, ...others }).map(([name, value]) => [
        `s/${name}`,
        JSON.stringify(value),
      ]),
    ),
    input: fields.map(line).join(''),
  });
const price = (rule, more) => ({ properties: { price: rule }, ...more });

test.for([
  ['multipleOf', price({ multipleOf: 0.01 }), [19.99, 1234567.89, 0.07, 0], 19.991],
  ['a whole multipleOf', price({ multipleOf: 2 }), [2 ** 52], 2 ** 52 + 1],
  ['$anchor', price({ $ref: '#p' }, { $defs: { p: { $anchor: 'p', type: 'number' } } }), [1], 'a'],
  ['a format with a pattern', price({ format: 'starts_with', pattern: '^a' }), ['ab'], 'b'],
  [
    'files that refer to each other',
    price({ $ref: 'c/b.json#/$defs/p' }, { $id: 'https://example.com/a', $defs: { n: { type: 'number' } } }),
    [1],
    'a',
  ],
])('%s is understood', async ([, schema, good, bad]) => {
  const others = { 'c/b.json': { $defs: { p: { $ref: '../a.json#/$defs/n' } } } };
  const { code, stdout } = await check(
    schema,
    [...good, bad].map((value) => ({ price: value })),
    others,
  );
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(`^<stdin>:${good.length + 1}: price: .*\nFailed`),
  ]);
});

test.for([
  [price({}, { additionalProperties: false }), 'shuts out the header'],
  [price({ items: [{}, {}] }), 'needs draft-07'],
  [price({ $ref: 'gone.json' }), "can't resolve reference gone.json"],
  [price({ type: 'Date' }), 'a Date or a bigint is a string'],
])('a schema that cannot be used is explained once: %j', async ([schema, words]) => {
  const { code, stdout, stderr } = await check(schema, [{}, {}]);
  expect([code, stdout, stderr.split(words).length]).toEqual([2, '', 2]);
});
