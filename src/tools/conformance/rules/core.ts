import { inspect } from 'node:util';
import { expectThat, fail, show } from '../assertions.js';
import type { Subject } from '../subject.js';
import { Connection, type Rule } from './rule.js';

/** A Core provider has no fixed format, so the name and the message only have to share a line or a record. */
async function expectMessage(
  subject: Subject,
  message: string,
  name = '',
  otherName?: string,
): Promise<void> {
  const texts = await subject.texts();
  if (texts.length === 0) fail('nothing came out; does the provider need an adapter?');
  const holders = texts.filter((text) => text.includes(message));
  expectThat(holders.length > 0, 'the output', texts.join('\n'), `${show(message)} in it`);
  const named = (text: string) => text.includes(name) && !(otherName && text.includes(otherName));
  expectThat(holders.some(named), 'the output', holders[0], `it under the name ${show(name)}`);
}

/** All that can be seen of an object, hidden keys and freezing included. */
const stateOf = (value: object) =>
  inspect([value, Object.getOwnPropertyDescriptors(value), Object.isExtensible(value)], {
    depth: null,
    showHidden: true,
  });

export const CORE_RULES: Rule[] = [
  {
    id: 'CORE-1',
    title: 'The provider takes a name and returns a log function',
    check(subject) {
      for (const name of ['kit', 'kit:nested', '@scope/package', 'constructor', '__proto__'])
        subject.open(name);
    },
  },
  {
    id: 'CORE-2',
    title: 'Loading the provider leaves process.logging alone',
    afterLoading(installed) {
      expectThat(installed === undefined, 'process.logging', installed, 'it to stay absent');
    },
  },
  {
    id: 'CORE-3',
    title: "A message is put out under the log function's name",
    async check(subject) {
      const log = subject.open('kit-name');
      log('without a context');
      await expectMessage(subject, 'without a context', 'kit-name');
      for (const context of [{}, { id: 7 }, Object.create(null), new Connection()]) {
        log('grüße with a context', context);
        await expectMessage(subject, 'grüße with a context', 'kit-name');
      }
    },
  },
  {
    id: 'CORE-4',
    title: '%key is replaced by the string in the context',
    async check(subject) {
      const log = subject.open();
      const examples: [string, object, string][] = [
        ['fetching %url now', { url: '/cart' }, 'fetching /cart now'],
        ['fetching %url', { url: '/cart' }, 'fetching /cart'],
        ['fetching %url', { url: '/other' }, 'fetching /other'],
        ['%a then %ab then %abc', { a: 'x', ab: 'y', abc: 'z' }, 'x then y then z'],
        ['code %404 here', { 404: 'lost' }, 'code lost here'],
        ['%method to %path and %path', { method: 'GET', path: '/a' }, 'GET to /a and /a'],
        ['sent %content-type today', { 'content-type': 'text/html' }, 'sent text/html today'],
        ['got %status and %s too', { status: 'fine', s: 'more' }, 'got fine and more too'],
        ['costs %price now', { price: '$& $1' }, 'costs $& $1 now'],
        ['before%empty after', { empty: '' }, 'before after'],
        ['reached %host at last', new Connection(), 'reached db.example at last'],
      ];
      for (const [message, context, expected] of examples) {
        log(message, context);
        await expectMessage(subject, expected);
      }
    },
  },
  {
    id: 'CORE-5',
    title: 'The context is not changed',
    async check(subject) {
      const log = subject.open();
      const plain = { host: 'db.example', message: 'own', nested: { list: [2, 1], at: new Date(0) } };
      for (const context of [plain, new Connection(), Object.assign(new Error('lost'), { host: 'a' })]) {
        const before = stateOf(context);
        log('reached %host', context);
        await subject.output();
        if (stateOf(context) !== before) fail(`changed or froze its context, which is now ${show(context)}`);
      }
    },
  },
  {
    id: 'CORE-6',
    title: 'Any number of log functions work, also of one name',
    async check(subject) {
      const [first, second, twin] = [
        subject.open('kit-one'),
        subject.open('kit-two'),
        subject.open('kit-one'),
      ];
      for (let count = 0; count < 1000; count++) subject.provider(`kit-filler-${count}`);
      const last = subject.open('kit-last');
      for (const [log, name, otherName] of [
        [first, 'kit-one', 'kit-two'],
        [second, 'kit-two', 'kit-one'],
        [twin, 'kit-one', 'kit-two'],
        [last, 'kit-last', 'kit-one'],
      ] as const) {
        log('one of many');
        await expectMessage(subject, 'one of many', name, otherName);
      }
    },
  },
];
