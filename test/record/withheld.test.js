// What a value keeps from the console, or a rule from one field, shows nowhere else in the record.
import { parse } from 'node:url';
import { inspect } from 'node:util';
import { Loggers } from 'cologne';
import { secrets } from 'cologne/secrets';
import { describe, expect, test } from 'vitest';
import { parseLines, runScript, setup } from '../support/index.js';

const SECRET = 'tulip-4471';

describe.for(['records', 'lines'])('in %s', (form) => {
  function logged(call, options) {
    let text = '';
    const loggers = [new Loggers.Stream({ stream: { write: (line) => (text += line) } })];
    const { log, provider, records } = setup({ ...options, ...(form === 'lines' && { loggers }) });
    call(log, provider);
    const all = form === 'lines' ? parseLines(text) : records;
    expect(JSON.stringify(all)).not.toContain(SECRET);
    return all;
  }

  test('a URL object never shows its password', () => {
    const url = new URL(`postgres://ann:${SECRET}%40x@db.example/shop?a=b@c`);
    const shown = 'postgres://ann:[redacted]@db.example/shop?a=b@c';
    const records = logged((log) => {
      log('connecting', url);
      log('connecting %s', url);
      log('connecting %url', {
        url,
        legacy: parse(url.href),
        map: new Map([[url, 1]]),
        bare: new URL('http://a:1/b:c@d'),
      });
      log(url);
    });
    expect(records.map(({ message }) => message)).toEqual([...Array(3).fill(`connecting ${shown}`), shown]);
    expect(records[2]).toMatchObject({
      url: shown,
      legacy: { host: 'db.example' },
      bare: 'http://a:1/b:c@d',
    });
  });

  test('an instance with a custom inspection and no toJSON is shown by it', () => {
    const showing = (hook, Base = Object) =>
      Object.assign(
        new (class extends Base {
          [inspect.custom] = hook;
        })(),
        { value: SECRET },
      );
    class Box {
      #inner = { a: 'b' };
      [inspect.custom](_depth, options, show) {
        return `${options.stylize('Box', 'special')} ${show(this.#inner, options)}`;
      }
    }
    class Widget extends EventTarget {
      id = 1;
    }
    const sealed = showing(() => 'Sealed(***)');
    const [record] = logged((log) =>
      log('%s', sealed, {
        values: [
          new Box(),
          showing(() => ({ masked: true })),
          showing(() => 'map', Map),
          showing(() => 'set', Set),
          showing(() => 'list', Array),
        ],
        json: Object.assign(
          showing(() => 'no'),
          { toJSON: () => 'yes' },
        ),
        broken: showing(() => null.a),
        widget: new Widget(),
      }),
    );
    expect(record).toMatchObject({
      message: 'Sealed(***)',
      values: [inspect(new Box()), { masked: true }, 'map', 'set', 'list'],
      json: 'yes',
      broken: expect.stringMatching(/^\[unreadable/),
      widget: { id: 1 },
    });
  });

  test('a custom inspection cannot bring back what a rule hides, nor go round for ever', () => {
    class Account {
      name = 'ann';
      password = SECRET;
      [inspect.custom]() {
        return `Account ${inspect({ ...this })}`;
      }
    }
    class Vault {
      #password = SECRET;
      [inspect.custom](_depth, options, show) {
        return show({ password: this.#password, self: this }, options);
      }
    }
    const [record] = logged((log) => log('x', { account: new Account(), vault: new Vault() }), {
      redact: ['password'],
    });
    expect(record).toMatchObject({
      account: "Account { name: 'ann', password: '[redacted]' }",
      vault: "{ password: '[redacted]', self: '[circular]' }",
    });
  });

  test("a value that a rule hides inside an Error is hidden in the Error's message and stack, and in the record's", () => {
    const params = ['ann', `"${SECRET}"`, 4111_1111, { nested: `${SECRET}!` }, 7];
    const failed = Object.assign(new Error(`failed at $7: ${params[1]}, ${JSON.stringify(params)}`), {
      params,
      query: 'insert',
    });
    const wrapper = new Error(`no user: ${failed.message}`, { cause: failed });
    const records = logged(
      (log) => {
        log(failed);
        log('oh: %error.message, %stack', failed);
        log(`oh: ${failed.message}`, { err: failed });
        log('oh: %s', wrapper);
        log.child({ errors: [wrapper] })('x');
      },
      { redact: ['params'] },
    );
    const message =
      'failed at $7: [redacted], ["[redacted]","[redacted]",[redacted],{"nested":"[redacted]"},7]';
    expect(records[0]).toMatchObject({ message, error: { message, params: '[redacted]', query: 'insert' } });
    expect(records[0].error.stack).toContain(`${message}\n    at `);
  });

  test('so is one that the preset knows by its shape, and any number of them', () => {
    const invalid = Object.assign(new Error(`${SECRET} is too short`), {
      details: [{ path: 'password', value: SECRET }],
    });
    const params = Array.from({ length: 30_000 }, (_, n) => (n === 20_000 ? SECRET : `value-${n}`));
    const bulk = Object.assign(new Error(params.toReversed().slice(9000).join()), { params });
    const records = logged((log) => [invalid, bulk].map((error) => log(error)), {
      redact: [...secrets, 'params'],
    });
    expect(records[0].message).toBe('[redacted] is too short');
  });

  test('a rule reaches what an inspection shows of private fields, and costs the rest of the record nothing', () => {
    class Vault {
      #inner = { password: SECRET, user: 'ann', token: { value: SECRET } };
      password = 'admin';
      rows = Array(900).fill('x'.repeat(2000));
      [inspect.custom]() {
        return inspect(this.#inner, { breakLength: Infinity });
      }
    }
    const broken = Object.create({ [inspect.custom]: () => JSON.parse(SECRET) });
    const fields = { vault: new Vault(), broken, user: { id: 1 } };
    const [record] = logged((log) => log('admin came', fields), { redact: ['password', 'token'] });
    expect(record).toMatchObject({
      message: 'admin came',
      vault: "{ password: '[redacted]', user: 'ann', token: '[redacted]'",
      user: { id: 1 },
    });
  });

  test('a hidden value leaves an Error also if it is cut or changed there, or comes in a finished record', () => {
    const failed = (...params) => Object.assign(new Error(`insert ${params}`), { params, code: 'E1' });
    const many = Array.from({ length: 3000 }, (_, n) => `user${n}@example.test`);
    const records = logged(
      (log, provider) => {
        log(failed(`https://h/reset/${SECRET}?token=abc`));
        log(failed(SECRET.repeat(12_000)));
        log(failed(...many));
        log(`%id ${SECRET}`, failed(SECRET), { id: 1 });
        provider.create({ loggers: [provider] })('other')(failed(SECRET));
      },
      { redact: ['params'], template: true },
    );
    expect(records).toHaveLength(5);
    expect(records[2].error).toMatchObject({ code: 'E1', message: `insert ${many.map(() => '[redacted]')}` });
  });

  test('half a surrogate pair is replaced in the name and the message too', () => {
    const [record] = logged((log) =>
      log.child('\ud83d')(`${'👍'[0]} %a`, { a: `${'long '.repeat(20)}\ude00` }),
    );
    expect([record._from, record.message]).toEqual(['test:\ufffd', `\ufffd ${'long '.repeat(20)}\ufffd`]);
  });
});

test('nothing of a record stays behind for the next one', async () => {
  const { log, records } = setup({ redact: ['password'] });
  log('first', { _from: 'a', error: Object.assign(new Error(SECRET), { password: SECRET }) });
  log(SECRET);
  expect(records[0]).toMatchObject({ _from_: 'a', error: { message: '[redacted]' } });
  expect(records[1].message).toBe(SECRET);
  expect(records[1]).not.toHaveProperty('_from_');

  const { stdout } = await runScript(
    `const log = cologne.create({ loggers: [{ log() {} }] })('a');
    const refs = (() => {
      const context = { a: { b: {} }, c: new (class { [require('node:util').inspect.custom]() { return 'c'; } })() };
      log('m', context);
      return [context, context.a, context.a.b, context.c].map((value) => new WeakRef(value));
    })();
    setImmediate(() => (gc(), console.log(refs.filter((ref) => ref.deref()).length)));`,
    { flags: ['--expose-gc'] },
  );
  expect(stdout).toBe('0\n');
});

test('no cache keeps alive the large string that its key was sliced from', async () => {
  const { stdout } = await runScript(
    `const megabytes = () => (gc(), process.memoryUsage().heapUsed / 1e6);
    const { onlyIn } = require('cologne/secrets');
    const provider = cologne.create({
      loggers: [new cologne.Loggers.Stream({ stream: { write() {} } })],
      redact: ['a.b', onlyIn({ properties: {} })],
      onError() {},
    });
    const anything = new Proxy(new (class {})(), { has: () => true, get: () => 1 });
    const uses = {
      message: (text) => provider('a')(text.slice(0, 100), { x: 1 }),
      placeholder: (text) => provider('a')(text.slice(text.indexOf('%k'), 100), anything),
      name: (text) => provider(text.slice(0, 40))('m'),
      key: (text) => provider('a')('m', { map: new Map([[text.slice(0, 40), 1]]) }),
      rules: (text) => provider.withLevel(text.slice(text.indexOf('rule'), text.indexOf(';')), () => {}),
    };
    for (const [name, use] of Object.entries(uses)) {
      const before = megabytes();
      for (let n = 0; n < 90; n++) use(\`\${n} 100% of rule_number_\${n}=debug; %key_of_the_body_\${n} \`.padEnd(5e5, 'z'));
      if (megabytes() - before > 10) console.log(name);
    }`,
    { flags: ['--expose-gc'] },
  );
  expect(stdout).toBe('');
});
