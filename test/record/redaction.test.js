import { Cologne, Formatters, Loggers } from 'cologne';
import { secrets } from 'cologne/secrets';
import { describe, expect, test } from 'vitest';
import { fieldsOf, setup } from '../support/index.js';

const HIDDEN = '[redacted]';
const json = (records) => records.map((record) => new Formatters.Json().format(record)).join('\n');
function redacted(redact, context) {
  const { log, records } = setup({ redact });
  log('x', context);
  return fieldsOf(records[0]);
}

test('a bare key matches at any depth, in any case, and only whole', () => {
  const context = { PassWord: 1, a: [{ password: { b: 1 } }], 'db.password': 1, passwords: 1 };
  expect(redacted(['password'], context)).toEqual({
    PassWord: HIDDEN,
    a: [{ password: HIDDEN }],
    'db.password': HIDDEN,
    passwords: 1,
  });
  expect(context.PassWord).toBe(1);
});

test('a path starts at the top and takes wildcards', () => {
  const context = {
    user: { card: { number: 1, cvv: 2 }, name: 'n' },
    other: { user: { card: { number: 1 } } },
    list: [{ ssn: 1, id: 2 }],
    by: { 'a@b.c': { pin: 1 } },
    'user.card.flat': 1,
  };
  expect(redacted(['user.card.*', 'list[*].ssn', 'by.*.p*'], context)).toEqual({
    user: { card: { number: HIDDEN, cvv: HIDDEN }, name: 'n' },
    other: context.other,
    list: [{ ssn: HIDDEN, id: 2 }],
    by: { 'a@b.c': { pin: HIDDEN } },
    'user.card.flat': HIDDEN,
  });
});

test('an expression matches keys, also a global one', () => {
  expect(redacted([/token$/gi], { aToken: 1, bToken: 2, tokens: 3 })).toEqual({
    aToken: HIDDEN,
    bToken: HIDDEN,
    tokens: 3,
  });
});

test('a secret is gone from every place that it can stand in', () => {
  const password = 'SECRET';
  const live = new (class {
    password = password;
    user = { password };
  })();
  const error = Object.assign(new Error('e', { cause: { password } }), { password });
  const { provider, log, records } = setup({ redact: ['password'], fields: { password } });
  log('%password %user.password %user %password.length', { password, user: { password } });
  log('%password %user.password %user', live);
  log('%password %cause.password', error);
  log('%s %j %o', { password }, [{ password }], live);
  log('x', {
    list: [{ password }],
    map: new Map([['password', password]]),
    set: new Set([{ password }]),
    error,
  });
  log('x', {
    query: new URLSearchParams('password=SECRET&password=SECRET'),
    json: { toJSON: () => ({ password }) },
  });
  log('%password', () => ({ password }));
  log({ password });
  log(error);
  provider.withContext({ a: { password } }, () => log.child({ b: { password } })('x'));
  provider.log(new Cologne().buildLog('built elsewhere', 6, { password }));
  expect(records).toHaveLength(11);
  expect(json(records)).not.toContain('SECRET');
  expect(records[0].message).toBe(`${HIDDEN} ${HIDDEN} {"password":"${HIDDEN}"} ${HIDDEN}.length`);
  expect(error.password).toBe(password);
});

test('a path into a hidden object is hidden in the message', () => {
  const { log, records } = setup({ redact: ['user.card'] });
  log('%user.card.number', { user: { card: { number: 4111 } } });
  expect(records[0].message).toBe(HIDDEN);
});

test('a rule reaches the fields of children and contexts that exist already', () => {
  const { provider, log, records } = setup({ fields: { key: 1 } });
  const child = log.child({ a: { key: 2 } });
  provider.withContext({ b: { key: 3 } }, () => {
    provider.configure({ redact: ['key'] });
    child('x');
  });
  expect(fieldsOf(records[0])).toEqual({ key: HIDDEN, a: { key: HIDDEN }, b: { key: HIDDEN } });
});

test('a Cologne redacts items and meta, and no rule spoils a header', () => {
  const memory = new Loggers.Memory();
  const co = new Cologne({ loggers: [memory], redact: ['id', '_from'] });
  const _sequence = { id: 'a:1', direction: 'step', elapsed: 1 };
  co.log(co.buildLog({ id: 1 }, 6, { _sequence, more: { id: 2 } }));
  expect(memory.records).toMatchObject([
    { message: `{"id":"${HIDDEN}"}`, _from: 'Generic Cologne Logger', _sequence, more: { id: HIDDEN } },
  ]);
});

test('a record that was built elsewhere loses its secrets from the message too', () => {
  const { provider, records } = setup({ redact: ['password', 'card'] });
  new Cologne({ loggers: [provider] }).info({ user: 'ann', password: 'SEC"RET' });
  provider.create({ loggers: [provider] })('a')('paid with %card.number', { card: { number: 41111 } });
  expect(records.map((record) => record.message)).toEqual([
    `{"user":"ann","password":"${HIDDEN}"}`,
    `paid with ${HIDDEN}`,
  ]);
});

test('so does one whose message is an array', () => {
  const { provider, records } = setup({ redact: ['password'] });
  new Cologne({ loggers: [provider] }).info([{ password: 'SECRET' }], '[ 1.0 ]');
  expect(records.map((record) => record.message)).toEqual([`[{"password":"${HIDDEN}"}]`, '[ 1.0 ]']);
});

test('a text rule leaves the timestamp of a passing record alone', () => {
  const { provider, records } = setup({ redact: [{ text: /\d{16}/ }] });
  const record = new Cologne().buildLog('x');
  provider.log(record);
  expect(records).toEqual([record]);
});

test('verdicts stay right past the number that is remembered', () => {
  const { log, records } = setup({ redact: ['*.pin'] });
  for (let index = 0; index < 12_000; index++) log('x', { [`k${index}`]: { pin: 1234 } });
  expect(records.filter((record, index) => record[`k${index}`].pin !== HIDDEN)).toEqual([]);
});

describe('the preset', () => {
  test.for([
    'password',
    'DB_PASSWORD',
    'clientSecret',
    'access_token',
    'Authorization',
    'set-cookie',
    'x-api-key',
    'privateKey',
    'credentials',
    'pwd',
    'dbPass',
    'password_confirmation',
    'user[password]',
    'sessionId',
  ])('hides the key %s', (key) => expect(redacted(secrets, { [key]: 'x' })).toEqual({ [key]: HIDDEN }));

  test('leaves ordinary fields alone', () => {
    const context = {
      author: 'a',
      inputTokens: 3,
      key: 'k',
      bypass: true,
      plan: 'Basic Settings',
      local: 'http://localhost:3000/@ann?bypass=1',
      url: 'https://a.example/@ann?to=a@b.example',
    };
    expect(redacted(secrets, context)).toEqual(context);
  });

  test.for([
    ['postgres://ann:SE@CRET@db/x', `postgres://${HIDDEN}@db/x`],
    ['postgres://ann:SEC/R#ET@db/x', `postgres://${HIDDEN}@db/x`],
    ["host=db password='SEC RET' port=1", `host=db password=${HIDDEN} port=1`],
    [
      'AWS_SECRET_ACCESS_KEY=SECRET user[password]=SECRET',
      `AWS_SECRET_ACCESS_KEY=${HIDDEN} user[password]=${HIDDEN}`,
    ],
    ['{"password":"SEC\\"RET","a":"b"}', `{"password":"${HIDDEN}","a":"b"}`],
    ["{ user: 'a', password: 'SEC RET' }", `{ user: 'a', password: ${HIDDEN} }`],
    ['Cookie: sid=SECRET; b=2', `Cookie: ${HIDDEN}`],
    ['sent Bearer eyJ.SECRET-1_2== twice', `sent Bearer ${HIDDEN} twice`],
    ['Authorization: Basic U0VDUkVU', `Authorization: Basic ${HIDDEN}`],
    ['/a?access_token=SECRET&b=1', `/a?access_token=${HIDDEN}&b=1`],
  ])('masks inside %s', ([text, masked]) => {
    const { log, records } = setup({ redact: secrets });
    log(text);
    log('%text', { text, [text]: 1 });
    log(new Error(text));
    expect(records.map((record) => record.message)).toEqual([masked, masked, masked]);
    expect([records[1].text, Object.keys(fieldsOf(records[1]))]).toEqual([masked, ['text', masked]]);
    expect(records[2].error.stack).toContain(masked);
  });

  test('masks a basic credential that stands alone, as in raw headers', () => {
    expect(redacted(secrets, { raw: ['Authorization', 'Basic YW5uOmI='] }).raw[1]).toBe(`Basic ${HIDDEN}`);
  });

  test('text that masking shrinks still counts against the size', () => {
    const { list } = redacted(secrets, { list: new Array(1000).fill(`Bearer ${'a'.repeat(99_000)}`) });
    expect(list.length).toBeLessThan(15);
  });

  test('masks a URL object, and a secret that only the finished message shows', () => {
    const { log, records } = setup({ redact: secrets });
    log('Bearer %s', 'SECRET', { url: new URL('https://ann:SECRET@host/') });
    expect(json(records)).not.toContain('SECRET');
  });

  test('a cut in the middle of a secret shows none of it', () => {
    const { log, records } = setup({ redact: secrets, limits: { string: 20 } });
    log('x', { url: `https://ann:${'S'.repeat(30)}@host/${'y'.repeat(5000)}` });
    expect(records[0].url).toMatch(/^[^S]*…\[cut \d+ characters]$/);
  });
});
