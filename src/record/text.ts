const triples: string[] = new Array(1000);

/**
 * V8 keeps the text of each number that it converts. Ids and sizes rarely repeat, and keeping theirs alive cost
 * the benchmark about 300 ns a record in garbage collection.
 */
export function numberText(number: number): string {
  if (number < 1000 || (number | 0) !== number) return `${number}`;
  const low = number % 1000;
  triples[low] ??= `${low}`.padStart(3, '0');
  return numberText((number - low) / 1000) + triples[low];
}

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
  if (typeof value === 'number') return numberText(value);
  if (typeof value !== 'object') return `${value}`;
  return isErrorFields(value) ? `${value.name}: ${value.message}` : JSON.stringify(value);
}
