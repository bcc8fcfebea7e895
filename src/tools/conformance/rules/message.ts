import { expectThat } from '../assertions.js';
import { byExamples, expectExamples, type Rule } from './rule.js';

export const MESSAGE_RULES: Rule[] = [
  byExamples('FULL-15', 'A message on its own is literal', [
    [['GET /a%20b 100%'], 'GET /a%20b 100%'],
    [['100%% of %s and %name'], '100%% of %s and %name'],
  ]),
  byExamples('FULL-16', '%name and %dotted.name are replaced', [
    [['%a, %b! (%c)', { a: 'A', b: 'B', c: 'C' }], 'A, B! (C)'],
    [['%a/%b-%c', { a: 'A', b: 'B', c: 'C' }], 'A/B-C'],
    [['%_a1 %$b %ab.', { _a1: 'A', $b: 'B', a: 'short', ab: 'long' }], 'A B long.'],
    [['%count %zero %no', { count: 3, zero: 0, no: false }], '3 0 false'],
    [['by %user.home.town.', { user: { home: { town: 'Bonn' } } }], 'by Bonn.'],
    [['wrote %base.txt and %base.length', { base: 'notes' }], 'wrote notes.txt and notes.length'],
  ]),
  byExamples('FULL-17', 'A key that reaches the next space wins', [
    [['sent %content-type today', { content: 'short', 'content-type': 'long' }], 'sent long today'],
    [['sent %a.b today', { a: { b: 'path' }, 'a.b': 'key' }], 'sent key today'],
    [['sent %content-length today', { content: 'short', 'content-type': 'long' }], 'sent short-length today'],
  ]),
  byExamples('FULL-18', '%% gives %', [
    [['100%% sure', {}], '100% sure'],
    [['%part%% done', { part: '50' }], '50% done'],
    [['%d%% done, %%s', 50], '50% done, %s'],
  ]),
  byExamples('FULL-19', 'An unknown name stays as typed', [
    [['%who met %nobody today', { who: 'I' }], 'I met %nobody today'],
    [['by %user.name', { user: { id: 7 } }], 'by %user.name'],
    [['%constructor %toString %__proto__', { id: 7 }], '%constructor %toString %__proto__'],
    [['by %user.constructor', { user: { id: 7 } }], 'by %user.constructor'],
    [['%toString %valueOf', new (class Empty {})()], '%toString %valueOf'],
  ]),
  byExamples('FULL-20', 'Substituted text is not scanned again', [
    [['%a then %b', { a: '%a or %b', b: 'B' }], '%a or %b then B'],
    [['%a then %b', { a: 'A', b: '%a 100%%' }], 'A then %a 100%%'],
    [['%s then %s', '%s %who', 'B', { who: 'you' }], '%s %who then B'],
    [['%who then %s', 'B', { who: '%s' }], '%s then B'],
  ]),
  {
    id: 'FULL-21',
    title: 'printf letters take the arguments in order',
    async check(subject) {
      await expectExamples(subject, [
        [['%s and %s', 'one', 2], 'one and 2'],
        [['%d %d %i %f', 1.5, '42', 3.9, '2.5'], '1.5 42 3 2.5'],
        [['%j', 'text'], '"text"'],
        [['%s met %who', 'I', { who: 'you' }], 'I met you'],
        [['%s %d', { s: 'key', d: 'too' }], 'key too'],
      ]);
      const log = subject.open();
      for (const letter of 'joO') {
        log(`%${letter}`, { a: [1, 'b'] });
        const { message } = await subject.record();
        // The rule asks for JSON, and leaves its layout open.
        const json = '{"a":[1,"b"]}';
        expectThat(`${message}`.replace(/\s/g, '') === json, '"message"', message, json);
      }
    },
  },
  byExamples('FULL-22', '%status does not swallow an object or a function', [
    [['got %status', { id: 7 }], { message: 'got %status', id: 7 }],
    [['got %status', () => ({ id: 7 })], { message: 'got %status', id: 7 }],
    [['%data %ids %file %job %origin %Owner', { id: 7 }], '%data %ids %file %job %origin %Owner'],
  ]),
  byExamples('FULL-23', 'Leftover objects are contexts, other values are appended', [
    [['hello', 'you', 2, false], 'hello you 2 false'],
    [['hello', undefined, 'you', null], 'hello you null'],
    [['hello', { a: 1 }, 'you', { b: 2 }], { message: 'hello you', a: 1, b: 2 }],
    [['%s and', 'one', 'two', { a: 1 }], { message: 'one and two', a: 1 }],
  ]),
];
