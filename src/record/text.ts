/** What an Error looks like in a record. */
export interface ErrorFields {
  name: string;
  message: string;
  stack: string;
  [key: string]: unknown;
}

export function isErrorFields(value: unknown): value is ErrorFields {
  const error = value as Partial<ErrorFields> | null | undefined;
  return (
    typeof error?.stack === 'string' && typeof error.name === 'string' && typeof error.message === 'string'
  );
}

/** A value of a record as it reads inside a sentence. */
export function textOf(value: unknown): string {
  // V8 keeps the text of each number in a template. Large ones rarely repeat, and collecting theirs costs more.
  if (typeof value !== 'object' && !(Number.isInteger(value) && (value as number) > 999)) return `${value}`;
  return isErrorFields(value) ? `${value.name}: ${value.message}` : JSON.stringify(value);
}
