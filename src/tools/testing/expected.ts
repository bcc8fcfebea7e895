import { LEVEL, type LevelLike, toLevel } from '../../record/levels.js';
import type { Fields } from '../../support/kinds.js';
import { isError, isPlain, tagOf } from '../../support/kinds.js';
import { type Check, check, checkOptions, hasMethod, isObject, isString } from '../../support/options.js';

/** A test runner's placeholder, such as `expect.any(String)`. */
interface AsymmetricMatcher {
  asymmetricMatch(value: unknown): boolean;
}

type Text = string | RegExp | AsymmetricMatcher;

interface Conditions {
  /** Exactly this level, as a number or a keyword. Default: any. */
  level?: LevelLike;
  /** Exactly this `_from`; a RegExp can take the names below it. Default: any. */
  name?: Text;
  /** The whole message, with its values filled in. Default: any. */
  message?: Text;
  /**
   * Keys that the record must have, at any depth. Others are ignored, and `undefined` asks for absence. Arrays match
   * item for item, and an Error by its name, message and own fields. Default: none.
   */
  fields?: Fields;
}

/** What a record must be like. Text alone stands for its message. An unknown condition throws, even under `.not`. */
export type Expected = Text | Conditions;

const isRegExp = (value: unknown): value is RegExp => tagOf(value) === 'RegExp';
const isMatcher = (value: unknown): value is AsymmetricMatcher => hasMethod(value, 'asymmetricMatch');
const isText = (value: unknown): value is Text => isString(value) || isRegExp(value) || isMatcher(value);

const TEXT: Check = { test: isText, accepts: 'a string, a RegExp or an asymmetric matcher' };
// A record is at level crit, whichever method made it.
const EXACT_LEVEL: Check = {
  test: (value) => LEVEL.test(value) && !/fatal|trace/i.test(`${value}`),
  accepts: LEVEL.accepts,
};
const CONDITIONS = {
  level: EXACT_LEVEL,
  name: TEXT,
  message: TEXT,
  fields: { test: isPlain, accepts: 'a plain object' },
};

/** Compares with a value as a record holds it, so an Error, a Date or a bigint stands for its copy. */
function fits(actual: unknown, expected: unknown): boolean {
  if (isMatcher(expected)) return expected.asymmetricMatch(actual);
  // `search` is not swayed by the `lastIndex` of a global RegExp.
  if (isRegExp(expected)) return isString(actual) && actual.search(expected) >= 0;
  if (isError(expected)) return fits(actual, { ...expected, name: expected.name, message: expected.message });
  if (Array.isArray(expected)) {
    const sameLength = Array.isArray(actual) && actual.length === expected.length;
    return sameLength && expected.every((item, index) => fits(actual[index], item));
  }
  if (isPlain(expected)) {
    const own = (key: string) => (Object.hasOwn(actual as Fields, key) ? (actual as Fields)[key] : undefined);
    return isObject(actual) && Object.keys(expected).every((key) => fits(own(key), expected[key]));
  }
  if (hasMethod(expected, 'toJSON')) return fits(actual, (expected as Date).toJSON());
  // Anything else of this kind could never match, and a check that nothing was logged would always pass.
  check('an expected field', expected, {
    test: (value) => !isObject(value),
    accepts: 'written as the record holds it',
  });
  return actual === expected || (typeof expected === 'bigint' && actual === `${expected}`);
}

/** The test for a record. A misspelt condition throws. */
export function predicateOf(expected: Expected): (record: Fields) => boolean {
  if (isText(expected)) return (record) => fits(record.message, expected);
  check('the expected record', expected, {
    test: isPlain,
    accepts: 'a message, a RegExp or { level, name, message, fields }',
  });
  checkOptions('the expected record', expected, CONDITIONS);
  const { level, name, message, fields = {} } = expected;
  const header = Object.entries({ _level: toLevel(level), _from: name, message });
  const conditions = Object.fromEntries(header.filter(([, value]) => value !== undefined));
  return (record) => fits(record, conditions) && fits(record, fields);
}
