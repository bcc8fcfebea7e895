import { isReserved } from '../../../record/header.js';
import { REDACTED } from '../../../record/redaction.js';
import { isErrorFields } from '../../../record/text.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import { MARK, typeOf } from '../../validate/contract.js';
import { formOf, generalise } from '../../validate/ids.js';
import { count } from '../../validate/problem.js';

export const MAX_FIELDS = 10_000;
export const MAX_DEPTH = 32;
const MAX_EXAMPLES = 100;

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
  /** The values under keys that are data, by the pattern of those keys, with the first few of the keys. */
  readonly byId: Map<string, { shape: Shape; examples: Set<string> }> = new Map();
  /** For each form of key, how many different keys of it were seen. */
  readonly evidence: Map<string, number> = new Map();
  items: Shape | undefined;
  /** An Error's other keys vary with its cause, so they are not held to anything. */
  isError = false;
  isRedacted = false;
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
      if (!isReserved(key)) this.#addValue(this.#shapeAt(known.shape, key, seen), record[key], seen, 0);
  }

  #newShape({ name, file, line }: Sighting): Shape {
    if (++this.#size <= MAX_FIELDS) return new Shape();
    throw new Error(
      `${file}:${line}: the logs have more than ${count(MAX_FIELDS, 'field')} and names; at this line, ${JSON.stringify(name)} adds another. ` +
        'If data is used as keys or in names, log it as values',
    );
  }

  #shapeAt(holder: Shape, key: string, seen: Sighting): Shape {
    const known = holder.fields.get(key);
    if (known) return known;
    const form = formOf(key);
    if (form) {
      const evidence = (holder.evidence.get(form.pattern) ?? 0) + 1;
      holder.evidence.set(form.pattern, evidence);
      if (evidence >= form.evidence) {
        const ids = holder.byId.get(form.pattern) ?? { shape: this.#newShape(seen), examples: new Set() };
        holder.byId.set(form.pattern, ids);
        if (ids.examples.size < MAX_EXAMPLES) ids.examples.add(key);
        return ids.shape;
      }
    }
    const shape = this.#newShape(seen);
    holder.fields.set(key, shape);
    return shape;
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
        this.#addValue(this.#shapeAt(shape, key, seen), (value as Fields)[key], seen, depth + 1);
    }
  }
}
