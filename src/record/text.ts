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
  // A number goes this way too: `${number}` would keep its text alive in V8's cache, at 100 ns of collection each.
  if (typeof value !== 'object' && !Number.isFinite(value)) return `${value}`;
  return isErrorFields(value) ? `${value.name}: ${value.message}` : JSON.stringify(value);
}
