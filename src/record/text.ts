import type { Fields } from '../support/kinds.js';
import { isObject, isString } from '../support/options.js';

/** What an Error looks like in a record. */
export interface ErrorFields {
  name: string;
  message: string;
  stack: string;
  [key: string]: unknown;
}

/** Whether a value is an Error, wherever it stands. It takes a stack to tell, since a chat has names and messages too. */
export function isErrorFields(value: unknown): value is ErrorFields {
  const error = value as Partial<ErrorFields> | null | undefined;
  return isString(error?.stack) && isString(error.name) && isString(error.message);
}

/** A value of a record as it reads inside a sentence. */
export function textOf(value: unknown): string {
  // A template would put the text into V8's cache of numbers, and keep ids and durations alive that never repeat. That
  // costs 5 to 15% of a message with such a number.
  if (Number.isFinite(value)) return JSON.stringify(value);
  if (!isObject(value)) return `${value}`;
  return isErrorFields(value) ? `${value.name}: ${value.message}` : JSON.stringify(value);
}

/** The Error that a record is about, as log services want it. */
export interface Failure {
  /** The field that holds it. */
  key: string;
  name: string;
  message: string;
  stack: string | undefined;
  /** Its other keys, if it has any. */
  rest: Fields | undefined;
}

function failureAt(key: string, value: unknown): Failure | undefined {
  // The key says what the value is, so no stack is needed.
  if (!isObject(value) || !isString(value.name) || value.message === undefined) return undefined;
  const { name, message, ...rest } = value;
  const stack = isString(rest.stack) ? rest.stack : undefined;
  if (stack !== undefined) delete rest.stack;
  return {
    key,
    name,
    message: textOf(message),
    stack,
    rest: Object.keys(rest).length > 0 ? rest : undefined,
  };
}

/** The Error in the field `error`, or else in `err`, where pino's users put it. `get` reads a record's field. */
export const failureOf = (get: (key: string) => unknown): Failure | undefined =>
  failureAt('error', get('error')) ?? failureAt('err', get('err'));
