import type { LogRecord } from '../../record/types.js';
import { attempt, type Fields, put } from '../../support/kinds.js';
import type { Entry } from './read/entry.js';
import { looseTime } from './upgrade/assemble.js';
import { sourceOf, upgrade } from './upgrade/upgrade.js';

// A field of another logger has two names: the record's, such as `error.code`, and the line's own, `err.code`.
// Options take either, and the record's comes first.

interface Field {
  holder: Fields;
  key: string;
}

/** Where a dotted path leads. A key may have dots of its own. */
function locate(holder: unknown, path: string): Field | undefined {
  if (typeof holder !== 'object' || !holder) return undefined;
  if (Object.hasOwn(holder, path)) return { holder: holder as Fields, key: path };
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
    const key = path.slice(0, dot);
    const found = Object.hasOwn(holder, key) && locate((holder as Fields)[key], path.slice(dot + 1));
    if (found) return found;
  }
  return undefined;
}

export function valueAt(path: string, record: LogRecord, entry: Entry): unknown {
  // The parsed value tells cheaply whether the exact one is worth making.
  const field = locate(record, path) ?? (locate(entry.value, path) && locate(sourceOf(entry), path));
  return field ? field.holder[field.key] : undefined;
}

/** The record without some fields. Those that no record can be made without stay, and are added to `needed`. */
export function without(paths: string[], record: LogRecord, entry: Entry, needed: Set<string>): LogRecord {
  const ownWords = paths.filter((path) => !locate(record, path) && locate(entry.value, path));
  const source = ownWords.length > 0 && sourceOf(entry);
  let result = record;
  for (const path of ownWords) {
    const field = locate(source, path);
    if (!field) continue;
    const value = field.holder[field.key];
    delete field.holder[field.key];
    const smaller = attempt(() => upgrade(source, looseTime));
    result = smaller ?? result;
    if (smaller) continue;
    put(field.holder, field.key, value);
    needed.add(path);
  }
  for (const path of paths) {
    const field = locate(result, path);
    if (field) delete field.holder[field.key];
  }
  return result;
}
