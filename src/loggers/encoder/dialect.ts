import { type Dialect, keyIn, translate } from '../../formatters/dialects.js';
import { jsonText } from '../../record/json.js';
import { isString } from '../../support/options.js';
import type { Bytes } from './bytes.js';
import type { FieldBytes } from './fields.js';
import type { Key } from './keys.js';

/** Writes the fields as a dialect has them. Most keep their bytes. */
export function writeTranslated(dialect: Dialect, line: FieldBytes, batch: Bytes, start: number): number {
  const get = (key: string) => line.get(key);
  const { own, moved } = translate(dialect, get);
  let at = start;
  const write = (key: string, value: unknown) => {
    const text = isString(value) ? value : jsonText(value);
    batch.reserve(at - batch.length + (key.length + text.length) * 6 + line.bytes.length + 16, at);
    at = batch.key(key, at);
    at = isString(value) ? batch.string(text, at) : batch.raw(text, at);
  };
  for (let index = 0; index < line.count; index++) {
    const field = line.fields[index] as Key;
    const key = field.name;
    if (moved.length > 0 && moved.includes(key)) continue;
    const free = keyIn(dialect, own, key, get);
    if (free === key) at = line.copyField(field, batch, at);
    else write(free, get(key));
  }
  for (const key in own) if (own[key] !== undefined && Object.hasOwn(own, key)) write(key, own[key]);
  return at;
}
