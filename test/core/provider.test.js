import { setTimeout as sleep } from 'node:timers/promises';
import cologne, { Loggers } from 'cologne';
import { describe, expect, test } from 'vitest';
import { fieldsOf, parseLines, runScript, setup } from '../support/index.js';

const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'];

describe('a log', () => {
  test('CORE-1, CORE-3, CORE-6: is a function that logs under its name', () => {
    const { provider, records } = setup();
    for (const name of ['a', 'b', 'a']) provider(name)('hello');
    expect(records).toMatchObject(['a', 'b', 'a'].map((_from) => ({ _from, _level: 6, message: 'hello' })));
  });

  test('FULL-1: comes from a provider that names its spec', () => expect(cologne.spec).toBe('1.2.0'));

  test('FULL-3, FULL-4: has a detachable method for each level', () => {
    const { log, records } = setup();
    for (const method of METHODS.map((name) => log[name])) method('x');
    expect(records.map((record) => `${record._level} ${record._levelString}`).join()).toBe(
      '0 emerg,1 alert,2 crit,3 error,4 warning,5 notice,6 info,7 debug',
    );
  });

  test('FULL-5: says which levels are enabled', () => {
    const { provider, log } = setup({ level: 'warn' });
    expect([0, 4, 'warn', 'warning', 5, 'debug', 'loud'].map(log.enabled)).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
    provider.configure({ loggers: [] });
    expect(log.enabled(0)).toBe(false);
  });

  test('FULL-6, FULL-7: has children, whose fields yield to later ones', () => {
    const { provider, log, records } = setup({
      fields: { a: 'config', b: 'config', c: 'config', d: 'config' },
    });
    const child = log
      .child('db', { c: 'parent', d: 'parent', e: 'parent' })
      .child({ c: 'child', d: 'child' });
    provider.withContext({ b: 'async', c: 'async', d: 'async' }, () =>
      child.child('pool')('x', { d: 'call' }),
    );
    log('y');
    expect(records[0]._from).toBe('test:db:pool');
    expect(fieldsOf(records[0])).toEqual({ a: 'config', b: 'async', c: 'child', d: 'call', e: 'parent' });
    expect(records[1]).toMatchObject({ _from: 'test', c: 'config' });
  });

  test("a child's fields are a snapshot, and a live object gives none", () => {
    const { log, records, errors } = setup();
    const fields = { user: { id: 1 } };
    const child = log.child(fields);
    fields.user.id = 2;
    child('x');
    log.child(new URL('http://a:b@c'))('y');
    expect(records.map(fieldsOf)).toEqual([{ user: { id: 1 } }, { '…': '[URL]' }]);
    expect(errors[0].message).toBe('fields must be a plain object');
  });
});

describe('level rules', () => {
  const thresholds = (provider, names) =>
    Object.fromEntries(
      names.map((name) => [name, METHODS.findLast((level) => provider(name).enabled(level)) ?? 'off']),
    );

  test('go by name, the most specific first', () => {
    const { provider } = setup({
      level: ' db:pool=3, request=DEBUG ,warn,db:*=off,*:sql=info,a.b=0,x=0,x=1',
    });
    const expected = {
      other: 'warn',
      request: 'debug',
      'request:x': 'debug',
      requests: 'warn',
      db: 'warn',
      'db:a': 'off',
      'db:pool': 'error',
      'app:sql': 'info',
      'a.b': 'emerg',
      axb: 'warn',
      x: 'alert',
    };
    expect(thresholds(provider, Object.keys(expected))).toEqual(expected);
  });

  test('default to info, and level 0 is a level', () => {
    expect(thresholds(setup({ level: undefined }).provider, ['a'])).toEqual({ a: 'info' });
    expect(thresholds(setup({ level: 0 }).provider, ['a'])).toEqual({ a: 'emerg' });
  });

  test('reach logs that exist already', () => {
    const { provider, log, records } = setup({ level: 'off' });
    log('1');
    const child = log.child({});
    provider.setLevel('test=debug');
    child.debug('2');
    provider.setLevel();
    child.emerg('3');
    provider.configure({ level: 'info' });
    log('4');
    expect(records.map((record) => record.message)).toEqual(['2', '4']);
  });

  test('of the environment win over configure, and setLevel over both, name by name', async () => {
    const { stderr } = await runScript(
      `const all = () => ['a', 'b', 'c'].forEach((name) => cologne(name).debug('x'));
      cologne.configure({ level: 'a=off,c=debug' }); all();
      cologne.setLevel('a=off,b=debug'); all();`,
      { env: { COLOGNE_LEVEL: 'a=debug,b=off' } },
    );
    expect(parseLines(stderr).map((record) => record._from)).toEqual(['a', 'c', 'b', 'c']);
  });

  test('that are wrong in the environment are told once, and the application runs on', async () => {
    const { code, stderr } = await runScript(`cologne.create(); cologne('a')('one'); cologne('b')('two');`, {
      env: { COLOGNE_LEVEL: 'db=loud' },
    });
    const [warning, ...lines] = stderr.split('\n');
    expect(parseLines(`${warning}\n`)[0].message).toMatch(
      /"db=loud" of COLOGNE_LEVEL must be emerg, .*off; got "loud"\. It is ignored/,
    );
    expect([code, parseLines(lines.join('\n')).length]).toEqual([0, 2]);
  });

  test('of a logger narrow what it gets, and spare the work that no logger wants', () => {
    const { provider, log } = setup({ loggers: [] });
    const memory = new Loggers.Memory();
    provider.addLogger(memory, { level: 'warn' });
    expect(log.enabled('info')).toBe(false);
    provider.addLogger({ log() {} });
    log.info('no');
    log.warn('yes');
    expect(memory.records).toMatchObject([{ message: 'yes' }]);
  });
});

test('withContext follows async calls, nests, and keeps concurrent flows apart', async () => {
  const { provider, log, records } = setup();
  const flow = (id) =>
    provider.withContext({ id }, async () => {
      await sleep(10 - id);
      await provider.withContext({ inner: true }, () => sleep(1).then(() => log(`${id}`)));
      return id;
    });
  expect(await Promise.all([1, 2, 3].map(flow))).toEqual([1, 2, 3]);
  log('outside');
  expect(Object.fromEntries(records.map((record) => [record.message, fieldsOf(record)]))).toEqual({
    1: { id: 1, inner: true },
    2: { id: 2, inner: true },
    3: { id: 3, inner: true },
    outside: {},
  });
});

test('fields may be computed for each record, and a failure there costs no record', () => {
  let count = 0;
  const { log, records, errors } = setup({ fields: () => (++count < 3 ? { count } : null.fail) });
  for (const _ of 'abc') log('x');
  expect([records.map(fieldsOf), errors.length]).toEqual([[{ count: 1 }, { count: 2 }, {}], 1]);
});

test('caller: true names the place of the call', async () => {
  const { stderr } = await runScript(`cologne.configure({ caller: true });
    cologne('a')('x');
    (function named() { cologne('a').child({}).warn('x'); })();
    new cologne.Cologne({ caller: true, loggers: [cologne] }).error('x');`);
  const file = expect.stringMatching(/^\/.*script-\w+\.cjs$/);
  expect(parseLines(stderr).map((record) => record._caller)).toMatchObject(
    [3, 4, 5].map((line) => ({ file, line })),
  );
});

test('providers are independent, and one is a logger for another', () => {
  const outer = setup({ level: 'warn' });
  const inner = setup({ loggers: [outer.provider] });
  inner.log.info('filtered');
  outer.provider.withContext({ a: 1 }, () => inner.log.error('passed'));
  expect(outer.records).toMatchObject([{ _from: 'test', _level: 3, message: 'passed' }]);
  expect(fieldsOf(outer.records[0])).toEqual({});
});
