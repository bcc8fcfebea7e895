import { isObject, isString } from '../support/options.js';

/** What an Error looks like in a record. */
export interface ErrorFields {
  name: string;
  message: string;
  stack: string;
  [key: string]: unknown;
}

export function isErrorFields(value: unknown): value is ErrorFields {
  const error = value as Partial<ErrorFields> | null | undefined;
  return isString(error?.stack) && isString(error.name) && isString(error.message);
}

/** A value of a record as it reads inside a sentence. */
export function textOf(value: unknown): string {
  // V8 keeps the text of each number in a template. Large ones rarely repeat, and collecting theirs costs more.
  if (typeof value === 'number' && (value | 0) === value && value > 999)
    return textOf((value / 1000) | 0) + `${1000 + (value % 1000)}`.slice(1);
  if (!isObject(value)) return `${value}`;
  return isErrorFields(value) ? `${value.name}: ${value.message}` : JSON.stringify(value);
}
