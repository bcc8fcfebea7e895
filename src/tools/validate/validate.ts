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
  /** A JSON Schema, draft-07 or 2020-12, that the JSON form must meet too. It is compiled at its first use. */
  schema?: object;
  /** Accepts only this form. Default: both. */
  form?: Form;
}

export interface Validation {
  valid: boolean;
  errors: Problem[];
}

const FORM: Check = [(value) => value === 'memory' || value === 'json', '"memory" or "json"'];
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

/** Judges a record. Throws only at wrong options. */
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

export class InvalidRecordError extends Error {
  override readonly name = 'InvalidRecordError';
  readonly errors: Problem[];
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
