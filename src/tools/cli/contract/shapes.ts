import { isReserved } from '../../../record/header.js';
import { wildcard } from '../../../record/names.js';
import { REDACTED } from '../../../record/redaction.js';
import { isErrorFields } from '../../../record/text.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import { MARK, typeOf } from '../../validate/contract.js';
import { count } from '../../validate/problem.js';

export const MAX_FIELDS = 10_000;
const MAX_DEPTH = 32;

/** Keys and parts of names that are data: numbers, dates, hashes, tokens, addresses and paths. */
export const ID =
  /^\d+$|^\d[\d.:T-]{3}|\d{4}|[-_:#]\d+$|^[\da-fA-F]{8}(-|$)|[\da-fA-F]{12}|^(?=.*\d[A-Za-z]+\d)[\w-]{12,}$|.@.|^\/|:\/\/|^__proto__$/;
const isId = (key: string) => key.length > 200 || ID.test(key);

export interface Sighting {
  name: string;
  file: string;
  line: number;
}

/** All that was seen in one place of the records of one name. It holds no value. */
export class Shape {
  /** Each type with its first sighting. `mark` stands for a cut or a redaction. */
  readonly types: Map<string, Sighting> = new Map();
  readonly fields: Map<string, Shape> = new Map();
  /** The values under keys that are ids. */
  byId: Shape | undefined;
  items: Shape | undefined;
  /** An Error's other keys vary with its cause, so they are not held to anything. */
  isError = false;
  isRedacted = false;
}

export const patternOf = (title: string): string => `^${wildcard(title, '[^:]+')}$`;

/** A name with `*` for each id in it, and the pattern of such names if it had any. */
export function generalise(name: string): { title: string; pattern?: string } {
  const parts = name
    .split(':')
    .map((part) =>
      isId(part) ? `${/^[A-Za-z]*[g-zG-Z][A-Za-z]*[-_#](?![^@]*@)/.exec(part)?.[0] ?? ''}*` : part,
    );
  const title = parts.join(':');
  return title === name ? { title } : { title, pattern: patternOf(title) };
}

/** The shapes of a log, by name. */
export class Shapes {
  readonly names: Map<string, { shape: Shape; pattern?: string | undefined; example: string }> = new Map();
  #size = 0;

  add(record: LogRecord, file: string, line: number): void {
    const { title, pattern } = this.names.has(record._from)
      ? { title: record._from, pattern: undefined }
      : generalise(record._from);
    const seen = { name: title, file, line };
    const known = this.names.get(title) ?? { shape: this.#newShape(seen), pattern, example: record._from };
    this.names.set(title, known);
    for (const key of Object.keys(record))
      if (!isReserved(key)) this.#addField(known.shape, key, record[key], seen, 0);
  }

  #newShape({ name, file, line }: Sighting): Shape {
    if (++this.#size <= MAX_FIELDS) return new Shape();
    throw new Error(
      `${file}:${line}: the logs have more than ${count(MAX_FIELDS, 'field')} and names; at this line, ${JSON.stringify(name)} adds another. ` +
        'If data is used as keys or in names, log it as values',
    );
  }

  #addField(holder: Shape, key: string, value: unknown, seen: Sighting, depth: number): void {
    let shape = holder.fields.get(key);
    if (!shape && isId(key)) shape = holder.byId ??= this.#newShape(seen);
    else if (!shape) {
      shape = this.#newShape(seen);
      holder.fields.set(key, shape);
    }
    this.#addValue(shape, value, seen, depth);
  }

  #addValue(shape: Shape, value: unknown, seen: Sighting, depth: number): void {
    if (depth >= MAX_DEPTH) return;
    const type = isString(value) && MARK.test(value) ? 'mark' : typeOf(value);
    shape.isRedacted ||= value === REDACTED;
    if (!shape.types.has(type)) shape.types.set(type, seen);
    if (Array.isArray(value)) {
      for (const item of value) {
        shape.items ??= this.#newShape(seen);
        this.#addValue(shape.items, item, seen, depth + 1);
      }
    } else if (isErrorFields(value)) shape.isError = true;
    else if (type === 'object') {
      for (const key of Object.keys(value as Fields))
        this.#addField(shape, key, (value as Fields)[key], seen, depth + 1);
    }
  }
}
