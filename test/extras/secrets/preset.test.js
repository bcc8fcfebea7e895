import { generateKeyPairSync } from 'node:crypto';
import { secrets } from 'cologne/secrets';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fieldsOf, setup } from '../../support/index.js';

const H = '[redacted]';
function recordOf(...args) {
  const { log, records } = setup({ redact: secrets });
  log(...args);
  return records[0];
}
const masked = (text) => recordOf(text).message;
const logged = (value) => recordOf('x', { value }).value;

const KEYS =
  `password password_confirmation DB_PASSWORD passwd passphrase clientSecret access_token x-amz-security-token
  Authorization cookie set-cookie credentials x-api-key privateKey signing_key pass pwd dbPass auth jwt sessionId session_id
  cardNumber cvv cvc user[password] user[jwt] db.pass`.split(/\s+/);
const S = 'Zq7x9-hidden';
const FORMS = {
  'a query': (key) => `/a?b=1&${key}=${S}&c=2`,
  'an encoded query': (key) => `/login?next=${encodeURIComponent(`/a?${key}=${S}`)}`,
  'an environment': (key) => `A=1 ${key}="${S} too" B=2`,
  'a header': (key) => `${key}: ${S}\r\nHost: a`,
  'a header without a space': (key) => `${key}:${S}`,
  'Node’s print': (key) => `{ '${key}': '${S}', a: 1 }`,
  JSON: (key) => JSON.stringify({ a: 1, [key]: `a"b\\${S}` }),
  'indented JSON': (key) => JSON.stringify({ [key]: { a: ['}', S] } }, null, 2),
  'JSON twice': (key) => JSON.stringify({ body: JSON.stringify({ [key]: `a"b\\${S}` }) }),
  'JSON three times': (key) => JSON.stringify(JSON.stringify(JSON.stringify({ [key]: `"${S}` }))),
  'JSON in a URL': (key) => `/a?q=${encodeURIComponent(JSON.stringify({ [key]: S }))}`,
  'a pair in JSON': (key) => JSON.stringify([[key, S], { name: key, value: S }]),
  'a line inside JSON': (key) => JSON.stringify({ text: `a\n${key}=${S}` }),
};

describe('each name that is hidden as a key', () => {
  test.for(Object.keys(FORMS))('is hidden in %s', (form) => {
    expect(KEYS.map((key) => masked(FORMS[form](key))).filter((text) => text.includes('Zq7x9'))).toEqual([]);
  });

  test('is hidden as a key, and in pairs', () => {
    for (const key of KEYS) {
      const pairs = [
        { [key]: S },
        [key, S],
        { path: key, value: S },
        { path: ['body', key], input: S },
        ['Host', 'a', key, S],
      ];
      expect(
        JSON.stringify(recordOf('%0.value', [{ name: key, value: S }], { pairs, name: key, value: S })),
      ).not.toContain(S);
    }
  });
});

test.for([
  ['/file?sig=S&a=1', `/file?sig=${H}&a=1`],
  ['/file?X-Amz-Signature=S', `/file?X-Amz-Signature=${H}`],
  ['Authorization: token S', `Authorization: token ${H}`],
  ['Authorization: token abcdef', `Authorization: token ${H}`],
  ['authorization=Bearer S', `authorization=Bearer ${H}`],
  ['Authorization: Digest username="a", response="S"\nnext', `Authorization: Digest ${H}\nnext`],
  ["curl -H 'Authorization: Bearer S' /a", `curl -H 'Authorization: Bearer ${H}' /a`],
  ['x-amz-security-token:S', `x-amz-security-token:${H}`],
  ['sent Bearer 12|S, then', `sent Bearer ${H}, then`],
  ['Bearer sk-abc:S', `Bearer ${H}`],
  ['{"cookie":"sid=S","cvv":123,"a":1}', `{"cookie":"${H}","cvv":${H},"a":1}`],
  ['{"body":"{\\"cardNumber\\":\\"S\\",\\"a\\":1}"}', `{"body":"{\\"cardNumber\\":\\"${H}\\",\\"a\\":1}"}`],
  ['login with password: swordfish for ann', `login with password: ${H} for ann`],
  ['the secret: swordfish', `the secret: ${H}`],
  ['psql --password S --host a', `psql --password ${H} --host a`],
  ['password = S', `password = ${H}`],
])('%s is hidden, and no more of it', ([text, expected]) => {
  expect([masked(text), masked(expected)]).toEqual([expected, expected]);
});

test.for([
  'no bearer token was sent',
  'Bearer token missing',
  'the bearer of bad news',
  'Failed to read secret: permission denied',
  'Failed to read secret: vault is sealed',
  'Failed to read secret: ENOENT: no such file',
  'Invalid password: too short',
  'invalid token: jwt malformed',
  'invalid token: expired',
  'authorization: user lacks the role',
  'auth:login took 3 ms at http://auth:8080/token',
  'at check (/app/auth/token.js:12:3)',
  'inputTokens=3 bypass=1 sig: SIGTERM',
  'if (token === undefined)',
  '{"password":null}',
  '--password is required',
])('prose stays as typed: %s', (text) => expect(masked(text)).toBe(text));

test('private keys are hidden as PEM, also in JSON or cut off, and as JWK', () => {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  for (const type of ['pkcs8', 'sec1']) {
    const pem = privateKey.export({ type, format: 'pem' });
    expect([masked(`a ${pem}b`), masked(pem.slice(0, 90))]).toEqual([`a ${H}\nb`, H]);
    expect(masked(JSON.stringify({ key: pem }))).toBe(`{"key":"${H}\\n"}`);
  }
  const visible = publicKey.export({ type: 'spki', format: 'pem' });
  expect(masked(visible)).toBe(visible);
  const jwk = privateKey.export({ format: 'jwk' });
  expect(logged(jwk)).toEqual({ ...jwk, d: H });
});

test('a pair keeps its name, its neighbours and its input', () => {
  const input = Object.freeze([
    Object.freeze({ path: 'password', value: 'S', msg: 'short' }),
    ['X-Api-Key', 'S'],
    ['node', '--token', 'S'],
  ]);
  expect(logged(input)).toEqual([
    { path: 'password', value: H, msg: 'short' },
    ['X-Api-Key', H],
    ['node', '--token', H],
  ]);
  const plain = {
    pair: { name: 'age', value: 7 },
    fields: ['email', 'password', 'name'],
    set: ['a', 'token'],
  };
  expect(fieldsOf(recordOf('x', plain))).toEqual(plain);
});

test('no text makes it slow: each of these would take hours in quadratic time', () => {
  const { log, records } = setup({ redact: secrets, limits: { string: 500_000 } });
  const units = [
    'a',
    'a:',
    'a=',
    '%5B',
    '://',
    '://a:',
    '\\',
    '--a',
    '["a",',
    'bearer ',
    'bearer )',
    'token: no ',
    'token:"\\',
    'pass:[',
    '-----BEGIN ',
    'token=\\\\\\"',
  ];
  for (const unit of units) log(`${unit.repeat(200_000 / unit.length)} @`);
  expect(records).toHaveLength(units.length);
});

test('any secret in JSON text is hidden whole, however often the text is quoted', () => {
  const property = fc.property(
    fc.string({ unit: fc.constantFrom('"', '\\', 'Z', ' ', '}', "'"), minLength: 1 }),
    fc.nat(2),
    (secret, times) => {
      const quoted = (value) =>
        Array.from({ length: times + 1 }).reduce((text) => JSON.stringify(text), { token: value, after: 1 });
      expect(masked(quoted(secret))).toBe(quoted(H));
    },
  );
  fc.assert(property, { seed: 11, numRuns: 200 });
});
