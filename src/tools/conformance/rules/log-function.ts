import { METHODS } from '../../../protocol/methods.js';
import { isString } from '../../../support/options.js';
import { expectEqual, expectKeys, expectThat } from '../assertions.js';
import { provoke } from './awkward.js';
import { expectEnabled, levelsPutOut } from './levels.js';
import type { Rule } from './rule.js';

export const LOG_FUNCTION_RULES: Rule[] = [
  {
    id: 'FULL-1',
    title: 'spec is the version of the protocol',
    check({ provider: { spec }, note }) {
      note('provider.spec');
      expectThat(isString(spec) && /^1\.\d+\.\d+$/.test(spec), 'it', spec, "a version such as '1.0.0'");
    },
  },
  {
    id: 'FULL-2',
    title: 'A call yields one valid record, at level 6',
    async check(subject) {
      for (const name of ['kit', 'Kit:nested name']) {
        const log = subject.open(name);
        // The same call twice is two records.
        for (const args of [[], [], [{ id: 7 }]]) {
          log('hello', ...args);
          const record = await subject.record();
          await subject.expectValid(record);
          expectKeys(record, { _from: name, _level: 6, message: 'hello' });
        }
      }
      const log = subject.open();
      const inner = () => {
        log('inner', { b: 2 });
        return { a: 1 };
      };
      const getter = Object.defineProperty({}, 'a', { get: () => inner().a, enumerable: true });
      for (const context of [inner, getter]) {
        log('outer', context);
        const { records } = await subject.output();
        const named = (text: string) => records.filter(({ message }) => message === text);
        expectEqual('the count of outer records', named('outer').length, 1);
        // A getter may be read more than once.
        expectThat(named('inner').length > 0, 'the output', records, 'a record for the call inside this one');
        for (const record of named('outer')) expectKeys(record, { a: 1, b: undefined });
        for (const record of named('inner')) expectKeys(record, { a: undefined, b: 2 });
      }
    },
  },
  {
    id: 'FULL-3',
    title: 'The eight methods give levels 0 to 7',
    async check(subject) {
      const log = subject.open();
      for (const [level, method] of METHODS.entries()) {
        log[method]('hello %who', { who: 'you' });
        expectKeys(await subject.record(), { _from: 'kit', _level: level, message: 'hello you', who: 'you' });
      }
    },
  },
  {
    id: 'FULL-4',
    title: 'The methods work detached',
    async check(subject) {
      const log = subject.provider('kit');
      const { warn } = subject.provider('kit').child('db', { id: 7 });
      // A detached method must not fall back on the newest log function.
      subject.provider('other');
      for (const [level, method] of METHODS.entries()) {
        subject.note(`const { ${method} } = log; ${method}('hello')`);
        const detached = log[method];
        detached('hello');
        expectKeys(await subject.record(), { _from: 'kit', _level: level, message: 'hello' });
      }
      subject.note("const { warn } = child; warn('hello')");
      warn('hello');
      expectKeys(await subject.record(), { _from: 'kit:db', _level: 4, id: 7 });
    },
  },
  {
    id: 'FULL-5',
    title: 'enabled() says whether a call would yield a record',
    check: (subject) => expectEnabled(subject),
  },
  {
    id: 'FULL-6',
    title: 'child() nests names',
    async check(subject) {
      const log = subject.open();
      for (const [make, name] of [
        [() => log.child('db'), 'kit:db'],
        [() => log.child('db', { id: 7 }), 'kit:db'],
        [() => log.child({ id: 7 }), 'kit'],
        [() => log.child('db').child({ id: 7 }).child('pool'), 'kit:db:pool'],
        [() => log, 'kit'],
      ] as const) {
        make()('hello');
        expectKeys(await subject.record(), { _from: name, _level: 6 });
        make().warn('hello');
        expectKeys(await subject.record(), { _from: name, _level: 4 });
      }
      const pairs = [
        { child: log.child({ id: 7 }), peer: log },
        { child: log.child('db'), peer: subject.open('kit:db') },
      ];
      for (const threshold of [7, 3, 6] as const) {
        await subject.setLevel(threshold);
        const when = `after the level has moved to ${threshold}`;
        for (const { child, peer } of pairs) {
          const expected = await levelsPutOut(subject, peer, when);
          expectEqual(`${when}, what a child puts out`, await levelsPutOut(subject, child, when), expected);
        }
      }
    },
  },
  {
    id: 'FULL-7',
    title: "A child's records hold its fields and its ancestors'",
    async check(subject) {
      const parent = subject.open().child({ a: 'parent', b: 'parent', c: 'parent' });
      const child = parent.child('db', { b: 'child', c: 'child', d: 'child' });
      child('hello', { c: 'call' });
      expectKeys(await subject.record(), { a: 'parent', b: 'child', c: 'call', d: 'child' });
      child.child('pool').error('hello');
      expectKeys(await subject.record(), { a: 'parent', b: 'child', c: 'child', d: 'child' });
      parent('hello');
      expectKeys(await subject.record(), { a: 'parent', b: 'parent', c: 'parent', d: undefined });
      // A second child of the same name is a new one, and an object is replaced whole.
      parent.child('db', { a: { x: 1 }, b: null }).child({ e: 0 })('hello', { a: { y: 2 } });
      expectKeys(await subject.record(), { a: { y: 2 }, b: null, c: 'parent', d: undefined, e: 0 });
      subject.open()('hello');
      expectKeys(await subject.record(), { a: undefined });
    },
  },
  {
    id: 'FULL-8',
    title: 'Nothing throws, whatever the arguments',
    check: provoke,
  },
];
