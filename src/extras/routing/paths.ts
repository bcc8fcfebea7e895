import { type Fields, isPlain, put } from '../../support/kinds.js';

/** The keys that `path` stands for in `fields`, if it leads to a value. A key with dots in it comes first. */
export function keysOf(fields: Fields, path: string): string[] | undefined {
  if (Object.hasOwn(fields, path)) return [path];
  const dot = path.indexOf('.');
  const first = path.slice(0, dot);
  const inner = dot > 0 && Object.hasOwn(fields, first) ? fields[first] : undefined;
  const rest = isPlain(inner) ? keysOf(inner, path.slice(dot + 1)) : undefined;
  return rest && [first, ...rest];
}

/** The value that the keys from `keysOf` lead to. */
export const valueAt = (fields: Fields, keys: string[]): unknown =>
  keys.reduce<unknown>((holder, key) => (holder as Fields)[key], fields);

/** Sets a value, making the objects on the way that are missing. */
export function setAt(fields: Fields, [key = '', ...rest]: string[], value: unknown): void {
  if (rest.length === 0) put(fields, key, value);
  else {
    if (!Object.hasOwn(fields, key)) put(fields, key, {});
    setAt(fields[key] as Fields, rest, value);
  }
}
