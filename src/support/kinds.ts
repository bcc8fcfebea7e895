import { hasMethod, isObject, isString } from './options.js';

export type Fields = Record<string, unknown>;

// Kinds are told by shape and tag, not by `instanceof` alone, so values of other realms are understood too.

export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export function isPlain(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  // The last case is the `Object.prototype` of another realm.
  return prototype === Object.prototype || prototype === null || Object.hasOwn(prototype, 'isPrototypeOf');
}

export const isJsonScalar = (value: unknown): boolean =>
  isString(value) || typeof value === 'boolean' || value === null || Number.isFinite(value);

export const isError = (value: unknown): value is Error => value instanceof Error || tagOf(value) === 'Error';

/** How much of itself a context gives: all its keys, the field `error`, or only what the message names. */
export function kindOf(context: unknown): 'plain' | 'error' | 'live' {
  try {
    return isPlain(context) ? 'plain' : isError(context) ? 'error' : 'live';
  } catch {
    return 'live';
  }
}

const isStream = (value: unknown) => hasMethod(value, 'pipe') && hasMethod(value, 'on');

/** Requests, responses, sockets and streams, and the wrappers that frameworks put around them. */
export function isConnection(value: Fields): boolean {
  if (isStream(value) || /^Re(quest|sponse)$/.test(tagOf(value))) return true;
  if ('raw' in value && isStream(value.raw)) return true;
  return 'headers' in value && (isStream(value.req) || isStream((value.raw as Fields | undefined)?.req));
}

/** Why something was thrown, in words. Anything can be thrown, so this must not trust it. */
export function reasonOf(thrown: unknown): string {
  try {
    return String(isError(thrown) ? thrown.message : thrown);
  } catch {
    return 'unknown reason';
  }
}

/** Assigns like `JSON.parse` does: `__proto__` is a key like any other. */
export function put(target: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}
