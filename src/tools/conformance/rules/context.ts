import { inspect } from 'node:util';
import { FORMAT_VERSION, RESERVED_KEYS } from '../../../generated/constants.js';
import type { Fields } from '../../../support/kinds.js';
import { expectEqual, expectKeys, expectThat, fail } from '../assertions.js';
import { byExamples, Connection, expectExamples, type Rule } from './rule.js';

const JSON_VALUES = {
  text: 'a',
  empty: '',
  zero: 0,
  no: false,
  nothing: null,
  list: [1, 'b'],
  _id: { a: 1 },
};

export const CONTEXT_RULES: Rule[] = [
  byExamples('FULL-9', 'A plain context gives its keys as fields', [
    [['hello', JSON_VALUES], JSON_VALUES],
    [['hello %who', { who: 'you', id: 7 }], { who: 'you', id: 7 }],
    [['hello', { id: 7, missing: undefined }], { id: 7, missing: undefined }],
    [['hello', Object.assign(Object.create(null), { id: 7 })], { id: 7 }],
    [['hello', Object.defineProperty({ id: 7 }, 'hidden', { value: 1 })], { id: 7, hidden: undefined }],
    [['hello', { constructor: 'a', toString: 'b' }], { constructor: 'a', toString: 'b' }],
    [['hello', JSON.parse('{"__proto__":{"a":1}}')], JSON.parse('{"__proto__":{"a":1}}')],
  ]),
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
          if (inspect(record, { depth: null }).includes('hunter2')) fail('put the password in the record');
        }
      }
    },
  },
  {
    id: 'FULL-11',
    title: 'An Error becomes the field "error"',
    async check(subject) {
      const log = subject.open();
      const error = new RangeError('too far');
      for (const [args, expected] of [
        [[error], { message: 'too far' }],
        [[error, { id: 7 }], { message: 'too far', id: 7 }],
        [['it failed', error], { message: 'it failed' }],
      ] as [[unknown], Fields][]) {
        log(...args);
        const record = await subject.record();
        expectKeys(record, expected);
        expectEqual('"error.message"', (record.error as Fields | undefined)?.message, 'too far');
      }
    },
  },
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
      const kept = { message: 'hello', message_: 'b', message__: 'a' };
      await expectExamples(subject, [
        [['hello', { _level: 0, _levelString: 'emerg' }], { ...header, _level_: 0, _levelString_: 'emerg' }],
        [['hello', { message: 'a', message_: 'b' }], kept],
        [['hello', { message_: 'b', message: 'a' }], kept],
      ]);
    },
  },
  {
    id: 'FULL-14',
    title: 'A record shows its values as they were during the call',
    async check(subject) {
      const context = { state: 'before', nested: { list: [{ state: 'before' }] } };
      const expected = { ...structuredClone(context), message: 'it is before' };
      subject.open()('it is %state', context);
      context.state = 'after';
      for (const item of context.nested.list) item.state = 'after';
      context.nested.list.push({ state: 'after' });
      expectKeys(await subject.record(), expected);
    },
  },
];
