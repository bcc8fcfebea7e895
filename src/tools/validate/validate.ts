import { TIMESTAMP_PATTERN } from '../../generated/constants.js';
import type { LogJson } from '../../generated/log-json.js';
import type { LogRecord } from '../../record/types.js';
import { isPlain } from '../../support/kinds.js';
import { type Check, checkOptions, OBJECT } from '../../support/options.js';
import { createChecker } from './check.js';
import { olderFormatOf } from './older.js';
import { type Checker, describe, type Problem, problem } from './problem.js';
import { cannotBeRead, straysOf } from './strays.js';

interface Forms {
  memory: LogRecord;
  json: LogJson;
}

export interface ValidateOptions<Form extends keyof Forms = keyof Forms> {
  /**
   * A contract or another JSON Schema that the record's JSON form must meet too, so `_timestamp` is a string there.
   * It is compiled at its first use: keep it in a constant, and do not change it. Default: none.
   *
   * - `$schema` picks draft-07 or 2020-12, the default. The formats are those of `ajv-formats`.
   * - A `description` beside the keyword that fails is added to the error.
   * - An unknown keyword or format is refused, unless the keyword starts with `x-` or the format has a `pattern`.
   * - A schema that is closed at its top has to list the header's keys. In Zod, use `z.looseObject` there.
   * - `$ref` reaches the schema's own parts and `urn:cologne:log:2.0.0`. Nothing is fetched.
   */
  schema?: object;
  /** Accepts only this form: `_timestamp` is a bigint in `'memory'`, and a string in `'json'`. Default: either. */
  form?: Form;
}

export interface Validation {
  /** Whether `errors` is empty. */
  valid: boolean;
  /** What is wrong. The wording may change between versions. */
  errors: Problem[];
}

const FORM: Check = {
  test: (value) => value === 'memory' || value === 'json',
  accepts: '"memory" or "json"',
};
const NO_SCHEMA = {};
const checkers = new WeakMap<object, Checker>();

/** @internal */
export function checkerFor(schema: object | undefined): Checker {
  const checker = checkers.get(schema ?? NO_SCHEMA) ?? createChecker(schema);
  checkers.set(schema ?? NO_SCHEMA, checker);
  return checker;
}

function findProblems(value: unknown, checker: Checker, form: keyof Forms | undefined): Problem[] {
  if (!isPlain(value)) return [problem([], describe(value), 'a record, which is a plain object')];
  const strays = straysOf(value);
  if (strays.length > 0) return strays;

  const { _timestamp } = value;
  const isBigint = typeof _timestamp === 'bigint';
  if (form === 'json' || (!isBigint && !form) || olderFormatOf(value)) return checker.problems(value);

  // A schema describes the JSON form, so it is shown the timestamp as that form has it.
  const inRange = isBigint && TIMESTAMP_PATTERN.test(`${_timestamp}`);
  const problems = checker.problems({ ...value, _timestamp: inRange ? `${_timestamp}` : '0' });
  if (inRange) return problems;
  return [problem(['_timestamp'], describe(_timestamp), 'nanoseconds since 1970 as a bigint'), ...problems];
}

/**
 * Checks a record against the log format and `options.schema`. Only wrong options make it throw.
 *
 * A value that JSON cannot hold, such as a Date, `undefined`, NaN or a cycle, is an error, and the schemas apply only
 * once there is none. Parsing drops repeated keys, so only the command `cologne validate` finds those.
 */
export function validate(value: unknown, options: ValidateOptions = {}): Validation {
  checkOptions('validate', options, { schema: OBJECT, form: FORM });
  const checker = checkerFor(options.schema);
  let errors: Problem[];
  try {
    errors = findProblems(value, checker, options.form);
  } catch (error) {
    errors = [problem([], cannotBeRead(error), 'a record')];
  }
  return { valid: errors.length === 0, errors };
}

/** Whether the value is a valid record. */
export function isValid<Form extends keyof Forms = keyof Forms>(
  value: unknown,
  options?: ValidateOptions<Form>,
): value is Forms[Form] {
  return validate(value, options).valid;
}

/** Throws an `InvalidRecordError` unless the value is a valid record. */
export function assertValid<Form extends keyof Forms = keyof Forms>(
  value: unknown,
  options?: ValidateOptions<Form>,
): asserts value is Forms[Form] {
  const { valid, errors } = validate(value, options);
  if (!valid) throw new InvalidRecordError(value, errors);
}

const LISTED = 10;

/** What `assertValid` throws, and `validating` reports. */
export class InvalidRecordError extends Error {
  override readonly name = 'InvalidRecordError';
  /** All that is wrong; the message lists the first ten. */
  readonly errors: Problem[];
  /** The value that was checked. */
  declare readonly record: unknown;

  constructor(record: unknown, errors: Problem[]) {
    const listed = errors.slice(0, LISTED).map((error) => error.message);
    if (errors.length > LISTED) listed.push(`and ${errors.length - LISTED} more`);
    super(`invalid log record: ${listed.join('; ')}`);
    this.errors = errors;
    // Not enumerable, so that logging the error does not log the record again.
    Object.defineProperty(this, 'record', { value: record });
  }
}
