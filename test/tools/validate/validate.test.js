import { createRequire } from 'node:module';
import { assertValid, InvalidRecordError, isValid, validate } from 'cologne/validate';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { schema as logSchema, matchesSchema, setup } from '../../support/index.js';

const json = {
  _timestamp: '1453355436505120000',
  _cologneLog: '2.0.0',
  _from: 'shop',
  _level: 3,
  _levelString: 'error',
  message: 'failed',
};
const memory = { ...json, _timestamp: 1453355436505120000n };
const messages = (value, options) => validate(value, options).errors.map((error) => error.message);

test('what the provider builds is valid, through import and require', () => {
  const { log, records } = setup();
  log.error(new Error('no', { cause: new Map([[1, 2n]]) }));
  expect(validate(records[0])).toEqual({ valid: true, errors: [] });
  const required = createRequire(import.meta.url)('cologne/validate');
  expect(required.isValid(records[0], { schema: { properties: { _from: { format: 'hostname' } } } })).toBe(
    true,
  );
});

test('both forms pass, unless one is asked for', () => {
  expect([json, memory].map((value) => isValid(value))).toEqual([true, true]);
  expect(messages(json, { form: 'memory' })).toEqual([
    '_timestamp: found "1453355436505120000", expected nanoseconds since 1970 as a bigint',
  ]);
  expect(messages(memory, { form: 'json' })).toEqual([
    '_timestamp: found the bigint 1453355436505120000, expected nanoseconds since 1970 as a string of digits',
  ]);
});

test('JSON-4: the order of keys and unknown fields make no difference', () => {
  const reversed = Object.fromEntries(Object.entries({ ...json, _id: 1, level: 30, time: 5 }).reverse());
  expect(validate(reversed).errors).toEqual([]);
});

test.for([
  [{ ...json, _cologneLog: '3.0.0' }, '_cologneLog: found "3.0.0", expected "2.0.0"; this is another major'],
  [{ ...json, _cologneLog: '1.0.0' }, 'found a Cologne 1 record, expected format 2.0.0; "cologne convert"'],
  [{ _cobaltLog: true, _timestamp: 1 }, 'found a Cobalt record'],
  [{ level: 30, time: 1 }, 'found a pino record'],
  [{ level: 30, msg: '', v: 0 }, 'found a bunyan record'],
])('VER-1: another format is refused by name, in one error (%#)', ([value, words]) => {
  expect(messages(value)).toEqual([expect.stringContaining(words)]);
});

test.for([
  [{ message: 5 }, 'message: found the number 5, expected a string'],
  [{ _level: '3' }, '_level: found "3", expected one of 0, 1, 2, 3, 4, 5, 6, 7'],
  [{ _levelString: 'ERROR' }, '_levelString: found "ERROR", expected "error", as _level is 3'],
  [{ _indentLevel: -1 }, '_indentLevel: found the number -1, expected at least 0'],
  [{ _caller: { file: 'a' } }, '_caller.line: found nothing, expected a whole number'],
  [
    { _caller: { file: 'a', line: 1, 'a\n/b': 1 } },
    '_caller["a\\n/b"]: found the number 1, expected no such key',
  ],
  [{ _timestamp: -1n }, '_timestamp: found the bigint -1, expected nanoseconds since 1970 as a bigint'],
  [{ _color: ['\x1b'] }, '_color: found an array of 1 item, expected a string'],
  [
    { _separator: `\x9b${'x'.repeat(99)}` },
    `_separator: found "\\u009b${'x'.repeat(59)}…", expected true or false`,
  ],
])('an error names the field, what is there and what should be (%#)', ([change, message]) => {
  expect(messages({ ...json, ...change })).toEqual([message]);
});

test('REC-3: whatever JSON cannot hold is an error, and nothing makes validate throw', () => {
  const shared = {};
  const cycle = { twice: [shared, shared] };
  cycle.self = cycle;
  const trap = Object.defineProperty({}, 'x', { enumerable: true, get: () => JSON.parse('') });
  let deep = [];
  for (let depth = 0; depth < 100_000; depth++) deep = [deep];
  const { errors } = validate({
    ...memory,
    when: new Date(),
    list: [1, NaN],
    u: undefined,
    cycle,
    trap,
    deep,
  });
  expect(errors.map(({ field, found }) => [field.slice(0, 10), found])).toEqual([
    ['when', 'an instance of Date'],
    ['list[1]', 'the number NaN'],
    ['u', 'undefined'],
    ['cycle.self', 'a cycle'],
    ['trap.x', expect.stringContaining('cannot be read')],
    ['deep[0][0]', 'more than 1000 levels of nesting'],
  ]);
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  for (const value of [
    proxy,
    null,
    undefined,
    [json],
    JSON.stringify(json),
    Object.assign(new Map(), json),
  ]) {
    expect(isValid(value)).toBe(false);
  }
});

test('JSON-1: the verdict is that of a stock Ajv', () => {
  const keys = fc.constantFrom(...Object.keys(json), '_indentLevel', '_sequence', '_caller', 'level', 'msg');
  const changes = fc.dictionary(keys, fc.jsonValue(), { maxKeys: 2 });
  fc.assert(
    fc.property(
      changes,
      (change) => isValid({ ...json, ...change }) === matchesSchema({ ...json, ...change }),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('REC-2: of all pairs of a level and a keyword, those of the schema pass', () => {
  const { _level, _levelString } = logSchema.properties;
  const pairs = _level.enum.flatMap((level) =>
    _levelString.enum.map((word) => ({ ...json, _level: level, _levelString: word })),
  );
  expect(pairs.filter((pair) => isValid(pair))).toEqual(pairs.filter((pair) => matchesSchema(pair)));
});

test('assertValid throws an error that holds the problems and the record', () => {
  const record = { ...json, message: null };
  expect(assertValid(json)).toBeUndefined();
  expect(() => assertValid(record)).toThrow(InvalidRecordError);
  expect(() => assertValid(record)).toThrow(
    expect.objectContaining({
      message: 'invalid log record: message: found null, expected a string',
      errors: [expect.objectContaining({ field: 'message', found: 'null', expected: 'a string' })],
      record,
    }),
  );
});

describe("a team's schema", () => {
  test.for([
    'http://json-schema.org/draft-07/schema#',
    'https://json-schema.org/draft/2020-12/schema',
    undefined,
  ])('is applied to both forms, with formats: %s', ($schema) => {
    const schema = JSON.parse(`{
        "x-owner": "platform",
        "allOf": [{ "$ref": "urn:cologne:log:2.0.0" }],
        "properties": { "_timestamp": { "type": "string" }, "requestId": { "format": "uuid" } },
        "if": { "properties": { "_level": { "maximum": 3 } } },
        "then": { "description": "errors name their request", "required": ["requestId"] }
      }`);
    schema.$schema = $schema;
    expect(messages(memory, { schema })).toEqual([
      'requestId: found nothing, expected a value (errors name their request)',
    ]);
    expect(messages({ ...json, requestId: '7' }, { schema })).toEqual([
      'requestId: found "7", expected a value in the format uuid',
    ]);
    expect(isValid({ ...memory, requestId: crypto.randomUUID() }, { schema })).toBe(true);
    expect(isValid({ ...json, _level: 6, _levelString: 'info' }, { schema })).toBe(true);
  });

  test('is read in its own draft', () => {
    const tuple = [{ type: 'string' }];
    const draft7 = {
      $schema: 'http://json-schema.org/draft-07/schema#',
      properties: { x: { items: tuple } },
    };
    for (const schema of [draft7, { properties: { x: { prefixItems: tuple } } }]) {
      expect(messages({ ...json, x: [1, 2] }, { schema })).toEqual([
        'x[0]: found the number 1, expected a string',
      ]);
    }
  });

  test.for([
    [
      { anyOf: [{ type: 'string' }, { $ref: '#/$defs/none' }] },
      5,
      'x: found the number 5, expected a string or null',
    ],
    [{ anyOf: [{ required: ['a'] }, { required: ['b'] }] }, {}, 'expected a value in x.a or a value in x.b'],
    [{ oneOf: [{ minimum: 1 }, { minimum: 2 }] }, 5, 'fits only one choice'],
    [
      { contains: { const: 1 } },
      [2, 3],
      'x: found an array of 2 items, expected a value that meets "contains"',
    ],
    [{ propertyNames: { pattern: '^[a-z]+$' } }, { B: 1 }, 'expected a key that is a string that matches'],
    [
      { dependentRequired: { a: ['b'] } },
      { a: 1 },
      'x.b: found nothing, expected a value, because there is "a"',
    ],
    [{ required: ['constructor'] }, {}, 'x.constructor: found nothing'],
    [{ maxLength: 1 }, 'ab', 'expected at most 1 character'],
    [{ not: { const: 1 } }, 1, 'does not match {"const":1}'],
    [false, 1, 'expected no such key'],
  ])('gives one error for %j', ([rule, x, words]) => {
    const schema = { properties: { x: rule }, $defs: { none: { type: 'null' } } };
    expect(messages({ ...json, x }, { schema })).toEqual([expect.stringContaining(words)]);
  });

  test.for([
    [{ schema: { requierd: ['a'] } }, 'unknown keyword: "requierd"'],
    [{ schema: { format: 'uid' } }, 'unknown format "uid"'],
    [{ schema: { required: 'a' } }, 'required must be array'],
    [{ schema: { $ref: 'other.json' } }, "can't resolve reference other.json"],
    [{ schema: { $schema: 'http://json-schema.org/draft-04/schema#' } }, 'draft-07 or 2020-12'],
    [{ schema: { $async: true } }, '"$async"'],
    [{ schema: 'team.json' }, 'option "schema" of validate must be an object'],
    [{ form: 'text' }, '"memory" or "json"'],
  ])('is refused, like any wrong option: %j', ([options, words]) => {
    expect(() => validate(json, options)).toThrow(words);
  });
});
