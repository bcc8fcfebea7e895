import cologne, { Cologne, Formatters, Loggers } from 'cologne';
import { expect, test } from 'vitest';
import { setup } from '../support/index.js';

const configure = (options) => () => cologne.create(options);

test.for([
  [configure({ levle: 1 }), /an option of configure must be one of loggers, level, .*onError; got "levle"/],
  [configure('debug'), /the options of configure must be an object; got "debug"/],
  [
    configure({ level: 'loud' }),
    /"loud" of option "level" must be emerg, .*debug, warn or 0 to 7, or off; got "loud"/,
  ],
  [configure({ level: 8 }), /0 to 7, or off; got "8"/],
  [configure({ level: 'warn,db=' }), /rule "db=" .* got ""/],
  [configure({ level: '=warn' }), /must be a level or name=level; got "=warn"/],
  [configure({ level: {} }), /option "level" must be a level .* or rules such as/],
  [configure({ loggers: [() => {}] }), /"loggers" .* each item an object with a log\(\) method/],
  [configure({ fields: [] }), /"fields" .* a plain object or a function; got an array/],
  [configure({ redact: 'password' }), /"redact" .* an array of rules/],
  [configure({ redact: ['a..b'] }), /"redact" must be a key, a dotted path, a RegExp or .*; got "a..b"/],
  [configure({ redact: [null] }), /"redact" .* got null/],
  [configure({ limits: { depth: 0 } }), /"depth" of limits must be a whole number from 1 to 500; got 0/],
  [configure({ limits: { width: 1 } }), /one of string, depth, breadth, size; got "width"/],
  [configure({ caller: 'yes' }), /"caller" .* true or false/],
  [configure({ onError: true }), /"onError" .* a function/],
  [() => cologne.create().setLevel('a=b'), /rule "a=b" of setLevel/],
  [() => cologne.create().addLogger(null), /a logger must be an object with a log\(\) method .*; got null/],
  [() => cologne.create().addLogger({ log() {} }, { level: 'loud' }), /"level" of addLogger must be emerg/],
  [() => cologne.create().stdout({ sync: 0 }), /"sync" of stdout/],
  [() => cologne.withContext({}), /the callback of withContext must be a function/],
  [() => new Cologne({ from: 1 }), /"from" of Cologne must be a string; got 1/],
  [() => new Cologne().buildLog('x', 9), /the level of buildLog must be emerg/],
  [() => new Loggers.File(), /"file" of Loggers.File must be a path or a file URL; got undefined/],
  [() => new Loggers.File({ file: 'a', mode: 644 }), /"mode" .* such as 0o640; got 644/],
  [() => new Loggers.File({ file: 'a', rotate: { size: 'big' } }), /"size" of rotate .* "10MB".*; got "big"/],
  [
    () => new Loggers.File({ file: 'a', rotate: { keep: 1 } }),
    /"rotate" must be given a size, daily: true, or both/,
  ],
  [() => new Loggers.Stream({ stream: 'stdin' }), /"stdout", "stderr" or a writable stream/],
  [
    () => new Loggers.Console({ formatter: Formatters.Simple }),
    /"formatter" .* format\(\) method, such as new .*; got a function/,
  ],
  [() => new Loggers.Memory({ limit: 0 }), /"limit" of Loggers.Memory/],
  [() => new Formatters.Token({ replaceRule: '(' }), /"replaceRule" .* with a group/],
  [() => new Formatters.Token({ replaceRule: /x/ }), /"replaceRule" .* with a group/],
  [() => new Formatters.Pretty({ maxLines: -1 }), /"maxLines" of Formatters.Pretty/],
])('a wrong configuration is refused by name: %#', ([act, message]) => expect(act).toThrow(message));

test('a refused configuration changes nothing', () => {
  const { provider, log, records } = setup();
  expect(() =>
    provider.configure({ loggers: [], level: 'off', limits: { string: 1 }, redact: [5] }),
  ).toThrow();
  log('still here');
  expect(records).toMatchObject([{ message: 'still here' }]);
});

test('an option that is left out keeps its value, and an empty one clears it', () => {
  const { provider, log, records } = setup({ redact: ['a'], fields: { f: 1 } });
  provider.configure({ limits: { depth: 5 } });
  log('x', { a: 1 });
  provider.configure({ redact: [], fields: {} });
  log('x', { a: 1 });
  expect(records.map(({ a, f }) => [a, f])).toEqual([
    ['[redacted]', 1],
    [1, undefined],
  ]);
});
