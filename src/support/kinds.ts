import { isObject, isString } from './options.js';

export type Fields = Record<string, unknown>;

// Kinds are told by shape and tag, not by `instanceof` alone, so values of other realms are understood too.
// A proxy can throw at any question, and none of these passes that on.

/** The answer of `ask`, or nothing if it throws. */
export function attempt<Answer>(ask: () => Answer): Answer | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

export const tagOf = (value: unknown): string =>
  attempt(() => Object.prototype.toString.call(value).slice(8, -1)) ?? 'Object';

export const classOf = (value: object): string => attempt(() => `${value.constructor.name}`) || tagOf(value);

export function isPlain(value: unknown): value is Fields {
  try {
    const prototype = isObject(value) && Object.getPrototypeOf(value);
    // The last case is the `Object.prototype` of another realm.
    return (
      prototype === Object.prototype ||
      prototype === null ||
      (prototype && Object.hasOwn(prototype, 'isPrototypeOf'))
    );
  } catch {
    return false;
  }
}

export const isJsonScalar = (value: unknown): boolean =>
  isString(value) || typeof value === 'boolean' || value === null || Number.isFinite(value);

export const isError = (value: unknown): value is Error =>
  attempt(() => value instanceof Error) || tagOf(value) === 'Error';

/** Why something was thrown, in words. Anything can be thrown, so this must not trust it. */
export const reasonOf = (thrown: unknown): string =>
  attempt(() => String(isError(thrown) ? thrown.message : thrown)) ?? 'unknown reason';

/** What stands for a value that could not be read. */
export const unreadable = (thrown: unknown): string => `[unreadable: ${reasonOf(thrown)}]`;

/** Assigns like `JSON.parse` does: `__proto__` is a key like any other, and so is the `toJSON` that a record hides. */
export function put(target: Fields, key: string | number, value: unknown): void {
  if (key !== '__proto__' && key !== 'toJSON') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}
