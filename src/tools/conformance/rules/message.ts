import { expectKeys, expectThat } from '../assertions.js';
import type { Rule } from './rule.js';

export const MESSAGE_RULES: Rule[] = [
  { id: 'FULL-15', title: 'A message on its own is literal' },
  { id: 'FULL-16', title: '%name and %dotted.name are replaced' },
  { id: 'FULL-17', title: 'A key that reaches the next space wins' },
  { id: 'FULL-18', title: '%% gives %' },
  { id: 'FULL-19', title: 'An unknown name stays as typed' },
  { id: 'FULL-20', title: 'Substituted text is not scanned again' },
  {
    id: 'FULL-21',
    title: 'printf letters take the arguments in order',
    async check(subject) {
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
  { id: 'FULL-22', title: '%status does not swallow an object or a function' },
  { id: 'FULL-23', title: 'Leftover objects are contexts, other values are appended' },
  {
    id: 'FULL-27',
    since: 1,
    title: 'Each argument is a printf value, a context or left over',
    async check(subject) {
      let calls = 0;
      subject.open()('%s failed', () => calls++, 'twice');
      await subject.record();
      expectThat(calls === 0, 'the count of its calls', calls, 'a function for %s to be shown, not called');
    },
  },
  { id: 'FULL-28', since: 1, title: 'The longest key wins, also before punctuation' },
  { id: 'FULL-29', since: 1, title: 'No object vanishes unmarked' },
  { id: 'FULL-30', since: 1, title: 'The first argument need not be a string' },
  { id: 'FULL-31', since: 1, title: "Every Error is kept, and an Error's text is literal" },
  { id: 'FULL-32', since: 1, title: 'undefined is shown where it is asked for' },
  { id: 'FULL-33', since: 1, title: 'A dotted name takes one value from an instance' },
  {
    id: 'FULL-34',
    since: 1,
    title: "A child's fields are a copy, and never an instance's",
    async check(subject) {
      const fields = { user: { state: 'before' } };
      const child = subject.open().child(fields);
      fields.user.state = 'after';
      child('hello');
      expectKeys(await subject.record(), { user: { state: 'before' } });
    },
  },
  { id: 'FULL-35', since: 1, title: 'A substituted value reads as a record holds it' },
  { id: 'FULL-36', since: 1, title: "A call's colliding key wins over a child's" },
  {
    id: 'FULL-37',
    since: 2,
    title: "A name finds a child's fields",
    async check(subject) {
      const parent = subject.open().child({ a: 'parent', b: 'parent' });
      for (const b of ['first', 'second']) {
        parent.child('db', { b })('%a %b', {});
        expectKeys(await subject.record(), { message: `parent ${b}` });
      }
    },
  },
  { id: 'FULL-38', since: 2, title: 'A longer name takes only a value that suits it' },
  { id: 'FULL-39', since: 2, title: 'An Error that fills a letter is the field "error" too' },
  { id: 'FULL-40', since: 2, title: 'Percent-encoded text stays as typed' },
];
