// Characters that end a line, drive a terminal or reorder what it shows.
const CONTROLS = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const escapeOne = (character: string) =>
  character < ' '
    ? JSON.stringify(character).slice(1, -1)
    : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Spells control characters as JSON escapes, so the text stays on its line and stays text. */
export const escapeControls = (text: string): string => text.replace(CONTROLS, escapeOne);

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
