import { Cologne } from 'cologne';
import { expect, test } from 'vitest';
import { fieldsOf, setup } from '../support/index.js';

class User {
  id = 7;
  email = 'ann@example.test';
  toJSON() {
    return { email: this.email };
  }
}
class Admin extends User {}
const serializers = [[User, ({ id }) => ({ id, label: `user ${id}` })]];
const SHOWN = { id: 7, label: 'user 7' };

test('a serializer holds wherever an instance stands', () => {
  const { provider, log, records } = setup({ serializers, fields: { configured: new User() } });
  const user = new Admin();
  provider.withContext({ context: user }, () =>
    log.child({ child: user })('%user, %s', user, {
      user,
      deep: [{ list: new Set([user]) }],
      map: new Map([[user, user]]),
      wrapped: { toJSON: () => user },
      failure: Object.assign(new Error('x', { cause: user }), { user }),
    }),
  );
  expect(records[0]).toMatchObject({
    message: `${JSON.stringify(SHOWN)}, ${JSON.stringify(SHOWN)}`,
    configured: SHOWN,
    context: SHOWN,
    child: SHOWN,
    deep: [{ list: [SHOWN] }],
    map: { '#0': { key: SHOWN, value: SHOWN } },
    wrapped: SHOWN,
    failure: { cause: SHOWN, user: SHOWN },
  });
  expect(JSON.stringify(records)).not.toContain('ann@');
});

test('as the first argument, or as the fields of a child, an instance gives what its serializer does', () => {
  const { log, records } = setup({ serializers });
  log(new User());
  log.child(new User())('x');
  expect([...records, new Cologne({ serializers }).buildLog(new User())].map(fieldsOf)).toEqual([
    SHOWN,
    SHOWN,
    SHOWN,
  ]);
});

test('a message shows no more of an instance than its serializer does', () => {
  const { log, records } = setup({ serializers });
  const user = new User();
  log('saved', user);
  log('saved', () => user);
  log('%user.id %user.label %user.email', { user });
  log('%id %email', user);
  const saved = `saved ${JSON.stringify(SHOWN)}`;
  expect(records.map(({ message }) => message)).toEqual([saved, saved, '7 user 7 %user.email', '7 %email']);
});

test("a serializer holds for another's result, and for the result of the option fields", () => {
  class Session {
    user = new User();
  }
  const { log, records } = setup({
    serializers: [...serializers, [Session, ({ user }) => user]],
    fields: () => new User(),
  });
  log('x', { session: new Session() });
  expect(fieldsOf(records[0])).toEqual({ ...SHOWN, session: SHOWN });
});

test('the nearest class wins, in any order, and built-in classes and Errors can have one', () => {
  class HttpError extends Error {
    body = 'private';
  }
  const pairs = new Map([
    [Admin, () => 'admin'],
    [User, () => 'user'],
    [Date, (date) => date.getTime()],
    [BigInt, Number],
    [HttpError, ({ message }) => ({ message, status: 502 })],
  ]);
  const { log, records } = setup({ serializers: pairs });
  log('x', { values: [new Admin(), new User(), new Date(5), 6n] });
  log(new HttpError('bad gateway'));
  expect(records[0].values).toEqual(['admin', 'user', 5, 6]);
  expect([records[1].message, records[1].error]).toEqual([
    'bad gateway',
    { message: 'bad gateway', status: 502 },
  ]);
});

test('its result is redacted and cut, and cannot go round for ever', () => {
  const { log, records } = setup({
    redact: ['email'],
    limits: { string: 5, depth: 3 },
    serializers: [
      [User, (user) => ({ email: user.email, text: 'a'.repeat(9), self: user })],
      [Admin, () => ({ next: new Admin() })],
      [Date, (date) => new Date(date.getTime() + 1)],
      [RegExp, (same) => same],
    ],
  });
  log('x', { user: new User(), admin: new Admin(), date: new Date(0), same: /a/ });
  expect(fieldsOf(records[0])).toEqual({
    user: { email: '[redacted]', text: 'aaaaa…[cut 4 characters]', self: '[circular]' },
    admin: { next: { next: { next: '[cut: too deep]' } } },
    date: '1970-…[cut 19 characters]',
    same: '/a/',
  });
});

test.for([
  ['throws', (user) => JSON.parse(user.email)],
  ['is async', async (user) => Promise.reject(new Error(user.email))],
])('if it %s, nothing of the value shows', ([, serialize]) => {
  const { log, records } = setup({ serializers: [[User, serialize]] });
  log('%user', { user: new User(), other: 1 });
  const mark = '[unreadable: the serializer of User failed]';
  expect(records[0]).toMatchObject({ message: mark, user: mark, other: 1 });
});

test('other options keep the serializers, and an empty list removes them', () => {
  const { provider, log, records } = setup({ serializers });
  for (const options of [{ redact: ['a'] }, { serializers: [] }]) {
    provider.configure(options);
    log('x', { user: new User() });
  }
  expect(records.map(({ user }) => user)).toEqual([SHOWN, { email: 'ann@example.test' }]);
});

test.for([
  [{ user: () => 1 }, 'an array of [class, function] pairs, or a Map'],
  [[User, () => 1], 'a pair of a class and a function'],
  [[[() => {}, User]], 'a pair of a class and a function'],
  [[[Object, () => 1]], 'other than those of plain data; got "Object"'],
])('a wrong list is refused: %#', ([given, words]) => {
  expect(() => setup({ serializers: given })).toThrow(words);
});
