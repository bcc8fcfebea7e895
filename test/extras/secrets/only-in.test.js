import { inspect } from 'node:util';
import { Cologne, Loggers } from 'cologne';
import { onlyIn, secrets } from 'cologne/secrets';
import { describe, expect, test } from 'vitest';
import { fieldsOf, parseLines, run, runScript, setup } from '../../support/index.js';
import { CLI } from '../../tools/cli/support.js';

const HIDDEN = '[redacted]';
const EMAIL = 'ann@example.test';

/** The contract that `infer` makes of what a test suite would log. */
const { provider: tested, records: sample } = setup();
tested('shop')('ordered', {
  order: 1,
  card: { last_4: '1111', brand: 'visa' },
  items: [{ sku: 'a' }],
  empty: [],
  nothing: null,
  req: { method: 'GET', headers: { host: 'a' } },
});
tested('shop:db').error(new Error('down'));
for (const id of [1001, 1002, 1003]) tested(`job:${id}`)('ran', { ms: 1 });
const input = sample.map((record) => `${JSON.stringify(record)}\n`).join('');
const contract = JSON.parse((await run(process.execPath, [CLI, 'infer'], { input })).stdout);

describe.for(['records', 'lines'])('in %s', (form) => {
  function guarded(rules = [], options = {}, schema = contract) {
    let text = '';
    const loggers = [new Loggers.Stream({ stream: { write: (line) => (text += line) } })];
    const context = setup({
      redact: [onlyIn(schema), ...rules],
      ...options,
      ...(form === 'lines' && { loggers }),
    });
    const read = () => (form === 'lines' ? parseLines(text) : context.records);
    const reports = () =>
      context.errors.map(({ message }) => /field "(.*)" of "(.*)",/.exec(message).slice(1).join(' of '));
    return { ...context, read, reports };
  }

  test('what the contract lists is shown, and all else is hidden and reported once', () => {
    const { provider, read, reports, errors } = guarded();
    const fields = {
      order: { email: EMAIL },
      email: EMAIL,
      card: { last_4: '1111', number: EMAIL },
      items: [{ sku: 'a', to: EMAIL }, new Map([['to', EMAIL]])],
      empty: [1, { email: EMAIL }],
      nothing: { email: EMAIL },
      req: { method: 'GET', headers: { host: 'a', referer: 'b' } },
      absent: undefined,
    };
    for (const _ of [1, 2]) provider('shop')('to %email with %card', fields);
    expect(read()[1].message).toBe(`to ${HIDDEN} with {"last_4":"1111","number":"${HIDDEN}"}`);
    expect(fieldsOf(read()[1])).toEqual({
      order: { email: HIDDEN },
      email: HIDDEN,
      card: { last_4: '1111', number: HIDDEN },
      items: [{ sku: 'a', to: HIDDEN }, { to: HIDDEN }],
      empty: [1, { email: HIDDEN }],
      nothing: { email: HIDDEN },
      req: { method: 'GET', headers: { host: 'a', referer: 'b' } },
    });
    expect(reports()).toEqual(
      ['order.email', 'email', 'card.number', 'items[].to', 'empty[].email', 'nothing.email'].map(
        (path) => `${path} of shop`,
      ),
    );
    expect(errors.join()).not.toContain(EMAIL);
  });

  test('no way into a record or a message shows an unlisted field', () => {
    const { provider, read } = guarded([], { fields: { email: EMAIL } });
    const log = provider('shop');
    const user = new (class User {
      email = EMAIL;
      profile = { email: EMAIL };
    })();
    log('%email and %profile.email', user);
    log('%j and %s', { email: EMAIL }, [user]);
    log({ email: EMAIL });
    log(user);
    log('lazy', () => ({ email: EMAIL }));
    log('displaced', { message: EMAIL, _level: EMAIL, error: { email: EMAIL } });
    log.child({ email: EMAIL })('child');
    provider.withContext({ email: EMAIL }, () => log('context'));
    provider.log(new Cologne({ from: 'shop' }).buildLog(`built for ${EMAIL}`, 6, { email: EMAIL }));
    expect(read()).toHaveLength(9);
    expect(JSON.stringify(read())).not.toContain(EMAIL);
  });

  test('bound fields show under the names that list them, in any order', () => {
    const { provider, read } = guarded();
    provider.withContext({ order: 7, ms: 2 }, () => {
      for (let round = 0; round < 12; round++) for (const name of ['job:77777', 'shop']) provider(name)('x');
    });
    expect(read().slice(-2).map(fieldsOf)).toEqual([
      { order: HIDDEN, ms: 2 },
      { order: 7, ms: HIDDEN },
    ]);
  });

  test.for(['unknown', 'shop', 'shop:db'])('%s shows its message and its Error', (name) => {
    const { provider, read } = guarded();
    const error = Object.assign(new Error('refused', { cause: new Error('why') }), { port: 5432 });
    provider(name)('failed: %error.message', error, { user: 'ann' });
    provider(name)('failed: %s', error);
    expect(read()).toMatchObject([
      {
        message: 'failed: refused',
        user: HIDDEN,
        error: { stack: error.stack, port: 5432, cause: { message: 'why' } },
      },
      { message: 'failed: Error: refused' },
    ]);
  });

  test('names with ids share a report, and a record from elsewhere keeps its header', () => {
    const { provider, read, reports } = guarded();
    for (const id of [2001, 2002])
      provider.log(new Cologne({ from: `job:${id}` }).buildLog('x', 3, { ms: 1, a: 2 }));
    expect(read()[1]).toMatchObject({ _from: 'job:2002', _level: 3, ms: 1, a: HIDDEN });
    expect([Object.keys(fieldsOf(read()[1])), reports()]).toEqual([['ms', 'a'], ['a of job:*']]);
  });

  test('other rules still hide what the contract lists', () => {
    const { provider, read } = guarded([...secrets, 'card.brand', 'items[1].sku']);
    provider('shop')('x', {
      card: { brand: 'visa' },
      items: [{ sku: 'a' }, { sku: 'b' }],
      req: { headers: { cookie: 'c' } },
    });
    expect(fieldsOf(read()[0])).toEqual({
      card: { brand: HIDDEN },
      items: [{ sku: 'a' }, { sku: HIDDEN }],
      req: { headers: { cookie: HIDDEN } },
    });
  });

  test('a forbidden field is hidden in an open object too', () => {
    const schema = {
      properties: { cookie: false },
      patternProperties: { '^e': false },
      additionalProperties: true,
    };
    const { log, read } = guarded([], {}, schema);
    log('x', { cookie: 1, email: 2, other: 3 });
    expect(fieldsOf(read()[0])).toEqual({ cookie: HIDDEN, email: HIDDEN, other: 3 });
  });

  test('a custom inspection shows no unlisted field of an object', () => {
    const { provider, read, reports } = guarded();
    class Card {
      brand = 'visa';
      email = EMAIL;
      [inspect.custom]() {
        return `${this.brand} of ${this.email}`;
      }
    }
    provider('shop')('x', { card: new Card() });
    expect([read()[0].card, reports()]).toEqual([`visa of ${HIDDEN}`, ['card.email of shop']]);
  });

  test('it follows references, choices and patterns of a schema that a person wrote', () => {
    const schema = {
      properties: {
        tree: { $ref: '#/$defs/a~1node' },
        any: true,
        either: { oneOf: [{ properties: { a: {} } }, { properties: { b: {} } }] },
      },
      patternProperties: { '^x-': { type: 'string' } },
      $defs: {
        'a/node': {
          properties: { id: { type: 'number' }, children: { items: { $ref: '#/$defs/a~1node' } } },
        },
      },
    };
    const { log, read } = guarded([], {}, schema);
    const listed = { any: { a: { b: 1 } }, 'x-a': 'b' };
    log('x', {
      ...listed,
      tree: { children: [{ id: 1, name: 'n' }] },
      either: { a: 1, b: 2, c: 3 },
      constructor: 1,
    });
    expect(fieldsOf(read()[0])).toEqual({
      ...listed,
      tree: { children: [{ id: 1, name: HIDDEN }] },
      either: { a: 1, b: 2, c: HIDDEN },
      constructor: HIDDEN,
    });
  });
});

test('keys that never repeat stay hidden, and their reports end', () => {
  const { provider, records, errors } = setup({ redact: [onlyIn(contract)] });
  const log = provider('shop').child({ order: 1 });
  for (let n = 0; n < 11_000; n++) log('x', { [`key${n}`]: n });
  expect(fieldsOf(records.at(-1))).toEqual({ order: 1, key10999: HIDDEN });
  expect([errors.length, errors.at(-1).message]).toEqual([
    1000,
    expect.stringMatching(/no more are reported$/),
  ]);
});

test.for([
  [{ properties: { a: { allOf: [] } } }, '"allOf" at #/properties/a'],
  [{ anyOf: [{ if: {} }] }, '"if" at #/anyOf/0'],
  [{ properties: { a: { $ref: 'other.json' } } }, 'the $ref "other.json"'],
  [{ properties: { a: { $ref: '#/$defs/missing' } } }, 'the $ref "#/$defs/missing"'],
  [{ properties: { a: { items: [{}] } } }, 'a value that is no schema at #/properties/a/items'],
  [{ properties: {}, patternProperties: { '(': {} } }, 'the pattern "("'],
  [{ anyOf: [{}], additionalProperties: true }, '"additionalProperties" beside a choice'],
  [
    { $ref: '#/$defs/a', $defs: { a: {} }, additionalProperties: false },
    '"additionalProperties" beside a choice',
  ],
  ['logs.schema.json', 'the parsed JSON of a contract'],
  [{ default: contract }, 'the parsed JSON of a contract'],
])('a schema that it cannot follow is refused at set-up: %#', ([schema, words]) => {
  expect(() => onlyIn(schema)).toThrow(words);
});

test('two contracts are refused', () => {
  expect(() => setup({ redact: [onlyIn(contract), onlyIn(contract)] })).toThrow('one onlyIn rule');
});

test('without onError each first sight is a record on stderr, and Ajv is never loaded', async () => {
  const { stderr, stdout } = await runScript(`
    cologne.configure({ redact: [require('cologne/secrets').onlyIn(${JSON.stringify(contract)})] });
    for (const n of [1, 2]) cologne('shop')('x', { a: n, b: n });
    console.log(Object.keys(require.cache).some((file) => file.includes('ajv')));`);
  const sight = (key) => `onlyIn hid the field "${key}" of "shop", which the contract does not list`;
  expect(parseLines(stderr).map(({ message }) => message)).toEqual([sight('a'), sight('b'), 'x', 'x']);
  expect(stdout).toBe('false\n');
});
