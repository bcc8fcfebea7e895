import { FORMAT_VERSION, RESERVED_KEYS } from '../../../generated/constants.js';
import { expectEqual, expectKeys, expectThat, fail } from '../assertions.js';
import { expectNoSecret } from '../cases.js';
import { Connection, type Rule } from './rule.js';

export const CONTEXT_RULES: Rule[] = [
  {
    id: 'FULL-9',
    title: 'A plain context gives its keys as fields',
    async check(subject) {
      subject.open()(
        'hello',
        Object.defineProperty(
          {
            id: 7,
            get late() {
              return 8;
            },
          },
          'hidden',
          { value: 1 },
        ),
      );
      expectKeys(await subject.record(), { id: 7, late: 8, hidden: undefined });
    },
  },
  {
    id: 'FULL-10',
    title: 'Any other object gives only the keys that the message names',
    async check(subject) {
      const log = subject.open();
      let serialised = false;
      class Serialisable extends Connection {
        toJSON() {
          serialised = true;
          return { ...this };
        }
      }
      const heir = Object.assign(Object.create({ inherited: true }), new Connection());
      for (const context of [new Connection(), new Serialisable(), heir]) {
        for (const host of [undefined, 'db.example']) {
          log(host ? 'reached %host' : 'reached it', context);
          const record = await subject.record();
          if (serialised) fail('called the toJSON() of its context');
          expectKeys(record, { host, password: undefined, options: undefined });
          expectNoSecret(record);
        }
      }
    },
  },
  { id: 'FULL-11', title: 'An Error becomes the field "error"' },
  {
    id: 'FULL-12',
    title: 'A function as context is called once, and only for a record',
    async check(subject) {
      for (const threshold of [7, 4] as const) {
        await subject.setLevel(threshold);
        const log = subject.open();
        for (const method of [log.error, log, log.debug]) {
          let calls = 0;
          method('hello %who', () => {
            calls++;
            return { who: 'you' };
          });
          const [record] = method === log.error ? [await subject.record()] : (await subject.output()).records;
          expectEqual(`with ${record ? 'a' : 'no'} record, the count of its calls`, calls, record ? 1 : 0);
          if (record) expectKeys(record, { message: 'hello you', who: 'you' });
        }
      }
      const log = subject.open();
      let calls = 0;
      const count = () => ({ count: ++calls });
      for (const expected of [1, 2]) {
        log.error('%count and %count', { id: 7 }, count, () => ({ last: true }));
        expectKeys(await subject.record(), { message: `${expected} and ${expected}`, id: 7, last: true });
      }
    },
  },
  {
    id: 'FULL-13',
    title: 'A context never overwrites the header or the message',
    async check(subject) {
      const log = subject.open();
      const header = { _cologneLog: FORMAT_VERSION, _from: 'kit', _level: 6, message: 'hello' };
      for (const key of RESERVED_KEYS) {
        log('hello', { [key]: 'forged' });
        const record = await subject.record();
        expectThat(record[key] !== 'forged', `"${key}"`, record[key], 'the context not to set it');
        expectKeys(record, { ...header, [`${key}_`]: 'forged' });
      }
    },
  },
  {
    id: 'FULL-14',
    title: 'A record shows its values as they were during the call',
    async check(subject) {
      const context = { state: 'before', nested: { list: [{ state: 'before' }] } };
      const expected = { ...structuredClone(context), message: 'it is before' };
      const log = subject.open();
      log('it is %state', context);
      context.state = 'after';
      for (const item of context.nested.list) item.state = 'after';
      context.nested.list.push({ state: 'after' });
      expectKeys(await subject.record(), expected);
      log('it is %state', context);
      expectKeys(await subject.record(), { ...context, message: 'it is after' });

      const error = Object.assign(new Error('lost'), { tries: [1] });
      for (const tries of [[1], [1, 2]]) {
        log('hello', error);
        error.tries.push(2);
        expectEqual(
          '"error.tries"',
          ((await subject.record()).error as typeof error | undefined)?.tries,
          tries,
        );
      }
    },
  },
];
