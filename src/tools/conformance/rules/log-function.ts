import { KEYWORDS } from '../../../generated/constants.js';
import type { Level } from '../../../generated/log-json.js';
import { METHODS } from '../../../protocol/methods.js';
import type { LevelLike } from '../../../record/levels.js';
import { isString } from '../../../support/options.js';
import { expectEqual, expectKeys, expectThat } from '../assertions.js';
import { provoke } from './awkward.js';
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
      // A detached method must not fall back on the newest log function.
      subject.provider('other');
      for (const [level, method] of METHODS.entries()) {
        subject.note(`const { ${method} } = log; ${method}('hello')`);
        const detached = log[method];
        detached('hello');
        expectKeys(await subject.record(), { _from: 'kit', _level: level, message: 'hello' });
      }
    },
  },
  {
    id: 'FULL-5',
    title: 'enabled() says whether a call would yield a record',
    async check(subject) {
      for (const threshold of [7, 4, 0] as const) {
        await subject.setLevel(threshold);
        const log = subject.open();
        for (const [level, method] of METHODS.entries()) {
          log[method]('hello');
          const yielded = (await subject.output()).records.length > 0;
          for (const form of [level, KEYWORDS[level as Level], method])
            expectEqual(
              `with the level at ${threshold}, the result`,
              log.enabled(form as LevelLike),
              yielded,
            );
        }
      }
    },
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
    },
  },
  {
    id: 'FULL-8',
    title: 'Nothing throws, whatever the arguments',
    check: provoke,
  },
];
