import { fieldsOf } from '../../../record/header.js';
import { failureOf } from '../../../record/text.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { isPlain } from '../../../support/kinds.js';

/** What a protocol allows in the name of a field. */
export interface Naming {
  forbidden: RegExp;
  length: number;
  reserved: ReadonlySet<string>;
  /** The name under which a receiver keeps a field, if that is not the one that was sent. */
  stored?(name: string): string;
}

/** A record's fields, with its Error as `error` unless another field has that key. */
function withError(record: LogRecord): Fields {
  const fields = fieldsOf(record);
  const failure = failureOf((key) => fields[key]);
  if (!failure) return fields;
  const { key, name, message, stack, rest } = failure;
  fields[key] = undefined;
  fields[fields.error === undefined ? 'error' : key] = { name, message, stack, ...rest };
  return fields;
}

/** A record's fields as pairs of a legal, distinct name and a string or number. Dots join the keys of nested objects. */
export function flatten(
  record: LogRecord,
  { forbidden, length, reserved, stored = String }: Naming,
): Map<string, string | number> {
  const flat = new Map<string, string | number>();
  const taken = new Set<string>();
  const clashes = new Map<string, number>();

  const freeName = (wanted: string) => {
    let name = wanted;
    while (taken.has(stored(name)) || reserved.has(stored(name))) {
      const clash = (clashes.get(wanted) ?? 0) + 1;
      clashes.set(wanted, clash);
      const suffix = clash === 1 ? '_' : `_${clash}`;
      name = wanted.slice(0, length - suffix.length) + suffix;
    }
    taken.add(stored(name));
    return name;
  };
  const walk = (object: Fields, prefix: string) => {
    for (const key of Object.keys(object)) {
      const value = object[key];
      // The key `…` marks a cut, and should still read as one.
      const legal = key === '…' ? '...' : key.slice(0, length).replace(forbidden, '_') || '_';
      const name = (prefix + legal).slice(0, length);
      if (typeof value === 'string' || Number.isFinite(value))
        flat.set(freeName(name), value as string | number);
      else if (isPlain(value) && Object.keys(value).length > 0) walk(value, `${name}.`);
      else if (value !== undefined) flat.set(freeName(name), JSON.stringify(value));
    }
  };
  walk(withError(record), '');
  return flat;
}
