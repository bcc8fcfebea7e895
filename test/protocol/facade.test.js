import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { getLogger } from 'cologne/facade';
import { afterEach, expect, test, vi } from 'vitest';
import { root, run, runScript, scratch, setup } from '../support/index.js';

afterEach(() => {
  delete process.logging;
});

test('LIB-1, LIB-2: with no provider it does nothing, and installs none', () => {
  const lazy = vi.fn();
  const log = getLogger('lib');
  log.child('a', { b: 1 }).error('x', lazy);
  expect([log.enabled('emerg'), lazy.mock.calls, 'logging' in process]).toEqual([false, [], false]);
});

test('LIB-2: the example library works with no provider', async () => {
  const source = `require('./examples/inventory/index.cjs').reserve('neroli', 1).then(() => console.log('ok'))`;
  expect(await run(process.execPath, ['-e', source])).toMatchObject({ code: 0, stdout: 'ok\n', stderr: '' });
});

test('LIB-3: it works where there is no process', () => {
  const source = readFileSync(join(root, 'dist/facade.cjs'), 'utf8');
  expect(
    runInNewContext(`${source}\nconst log = module.exports.getLogger('a'); log.warn('x'); log.enabled(0)`, {
      module: {},
    }),
  ).toBe(false);
});

test('it binds late, and follows a change of provider', () => {
  const log = getLogger('lib').child('db', { a: 1 }).child({ b: 2 });
  const [first, second] = [setup({ level: 'info' }), setup()];
  process.logging = first.provider;
  log.warn('%s', 'one');
  expect([log.enabled('info'), log.enabled('debug')]).toEqual([true, false]);
  process.logging = second.provider;
  log('100%% literal');
  expect(first.records).toMatchObject([{ _from: 'lib:db', _level: 4, message: 'one', a: 1, b: 2 }]);
  expect(second.records).toMatchObject([{ _level: 6, message: '100%% literal' }]);
});

test('LIB-4: over the published logref, every level goes through the plain function', async () => {
  const result = await runScript(
    `process.logging = require('logref'); process.logging.stdout();
    const log = require('cologne/facade').getLogger('lib');
    log.error('failed %what', { what: 'badly' });
    log.child('db', { a: 'child' }).debug('%a %b', () => ({ b: 'lazy' }));
    log.crit(new Error('thrown'));
    log('%unknown name', {});
    console.log(log.enabled('debug'));`,
    { cwd: scratch({}, ['logref']) },
  );
  expect(result).toMatchObject({
    code: 0,
    stdout: '[lib] failed badly\n[lib:db] child lazy\n[lib] Error: thrown\n[lib] %unknown name\ntrue\n',
  });
});

test('a child follows the rules of the provider for its fields', () => {
  const { provider, records } = setup();
  process.logging = provider;
  const fields = { user: { id: 1 } };
  const child = getLogger('lib').child(fields);
  fields.user.id = 2;
  child.child(
    new (class {
      password = 'x';
    })(),
  )('one');
  child.child({
    get a() {
      throw new Error('no');
    },
  })('two');
  expect(records).toMatchObject([{ user: { id: 1 } }, { a: '[unreadable: no]' }]);
  expect(records[0]).not.toHaveProperty('password');
});
