import { METHODS } from '../../../protocol/methods.js';
import { isString } from '../../../support/options.js';
import { expectEqual, expectThat, show } from '../assertions.js';
import { type Case, decode, readCases, SECRET } from '../cases.js';
import type { Subject } from '../subject.js';
import { provoke } from './awkward.js';
import { expectEnabled } from './levels.js';
import { Connection, type Rule } from './rule.js';

// A Calls provider has a format of its own, so these rules only look for texts in what it puts out.

async function expectTexts(subject: Subject, present: string[], absent: string[] = []): Promise<string> {
  const output = (await subject.texts()).join('\n');
  for (const text of present) expectThat(output.includes(text), 'the output', output, `${show(text)} in it`);
  for (const text of absent)
    expectThat(!output.includes(text), 'the output', output, `no ${show(text)} in it`);
  return output;
}

const RULES: Rule[] = [
  {
    id: 'CALL-1',
    title: 'spec is the version of the protocol, 1.1 or later',
    check({ provider: { spec }, note }) {
      note('provider.spec');
      expectThat(isString(spec) && /^1\.[1-9]\d*\.\d+$/.test(spec), 'it', spec, "a version such as '1.1.0'");
    },
  },
  {
    id: 'CALL-2',
    title: 'The eight methods put a message out once, also detached',
    async check(subject) {
      const log = subject.provider('kit-name');
      subject.provider('kit-other');
      for (const method of METHODS) {
        subject.note(`const { ${method} } = log; ${method}('hello %who', { who: 'you' })`);
        const detached = log[method];
        detached('hello %who', { who: 'you' });
        const output = await expectTexts(subject, ['hello you', 'kit-name'], ['kit-other']);
        expectEqual('the count of its messages', output.split('hello you').length - 1, 1);
      }
    },
  },
  {
    id: 'CALL-3',
    title: 'enabled() says whether a call would be put out',
    check: (subject) =>
      expectEnabled(subject, (outcomes, threshold, when) => {
        for (const [level, isOut] of outcomes.entries()) {
          const what = `${when}, whether level ${level} is put out`;
          if (outcomes[level - 1] === false) expectEqual(what, isOut, false);
          if (subject.adapter.setLevel && level <= threshold) expectEqual(what, isOut, true);
        }
      }),
  },
  {
    id: 'CALL-4',
    title: 'A child has its name and its fields',
    async check(subject) {
      const parent = subject.open().child({ a: 'parent-a', b: 'parent-b' });
      parent.child('db', { b: 'child-b', c: 'child-c' }).child('pool').warn('hello', { c: 'call-c' });
      await expectTexts(subject, ['kit:db:pool', 'parent-a', 'child-b', 'call-c'], ['parent-b', 'child-c']);
      parent('hello');
      await expectTexts(subject, ['kit', 'parent-a', 'parent-b'], ['kit:', 'child-', 'call-c']);
      parent.child({ d: 'second-d' })('hello');
      await expectTexts(subject, ['parent-a', 'parent-b', 'second-d'], ['child-', 'call-c']);
    },
  },
  {
    id: 'CALL-5',
    title: 'Placeholders are filled in',
    async check(subject) {
      const log = subject.open();
      for (const { call, record, calls } of Object.values(
        readCases<Record<string, Case[]>>('calls'),
      ).flat()) {
        if (!calls) continue;
        log(...(decode(call) as [unknown]));
        await expectTexts(subject, [record?.message as string]);
      }
    },
  },
  {
    id: 'CALL-6',
    title: 'A context is put out, but not the data of an instance',
    async check(subject) {
      const log = subject.open();
      const far = decode({ $: 'realm', of: { who: 'far-away' } });
      const examples: [unknown[], string][] = [
        [['hello', { who: 'in-context' }], 'in-context'],
        [['hello', far], 'far-away'],
        [['hello', () => ({ who: 'computed' })], 'computed'],
        [['it failed', new Error('the-reason')], 'the-reason'],
        [[new Error('the-reason')], 'the-reason'],
        [['it failed', () => new Error('the-reason')], 'the-reason'],
        [['it failed', decode({ $: 'Error', message: 'far-reason', realm: true })], 'far-reason'],
        [['reached it', new Connection()], 'reached it'],
        [['port %options.port', new Connection()], 'port 5432'],
        [['reached %host', () => new Connection()], 'reached db.example'],
      ];
      for (const [[message, ...args], text] of examples) {
        log(message, ...args);
        await expectTexts(subject, [text], [SECRET]);
      }
      log.child(new Connection())('hello');
      await expectTexts(subject, ['hello'], [SECRET]);

      await subject.setLevel(3);
      let calls = 0;
      subject.open().debug('hello', () => ({ calls: ++calls }));
      const count = (await subject.texts()).length > 0 ? 1 : 0;
      expectEqual('the count of its calls', calls, count);
    },
  },
  { id: 'CALL-7', title: 'Nothing throws, whatever the arguments', check: provoke },
];

export const CALLS_RULES: Rule[] = RULES.map((rule) => ({ ...rule, since: 1 }));
