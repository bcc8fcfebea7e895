import { atOnce } from '../support/at-once.js';
import type { Fields } from '../support/kinds.js';
import { isConnection, isError, isPlain, put, tagOf } from '../support/kinds.js';
import { isFunction, isObject, isString } from '../support/options.js';

const SUMMARY_KEYS = ['method', 'url', 'path', 'status', 'statusCode', 'remoteAddress', 'remotePort'];
const SHOWN_BYTES = 32;

/** Copies keys. A getter that throws is passed on as one, so that it spoils only its own field. */
function forward(view: Fields, source: object, keys: string[]): Fields {
  for (const key of keys) {
    try {
      put(view, key, (source as Fields)[key]);
    } catch (error) {
      const get = () => {
        throw error;
      };
      Object.defineProperty(view, key, { get, enumerable: true, configurable: true });
    }
  }
  return view;
}

function errorView(error: Error): Fields {
  const view = forward({}, error, ['name', 'message', 'stack']);
  const rest = Object.keys(error).filter((key) => !Object.hasOwn(view, key));
  if ('cause' in error) rest.push('cause');
  if ('errors' in error) rest.push('errors');
  return forward(view, error, rest);
}

function mapView(map: Iterable<[unknown, unknown]> & { size?: number }, breadth: number): Fields {
  const view: Fields = {};
  let count = 0;
  for (const [key, value] of map) {
    if (count === breadth - 1 && (map.size ?? Infinity) > breadth) {
      view['…'] = `[cut ${map.size ? map.size - count : 'more'} keys]`;
      break;
    }
    const name = isObject(key) || isFunction(key) ? undefined : String(key);
    // The pair keeps a key that JSON cannot have, or cannot have twice, where redaction still sees it.
    if (name === undefined) view[`#${count}`] = { key, value };
    else if (Object.hasOwn(view, name)) view[`#${count}`] = { [name]: value };
    else put(view, name, value);
    count++;
  }
  return view;
}

/** The first items of a collection, in an array of the collection's length. */
function listView(items: Iterable<unknown>, length: number, breadth: number): unknown[] {
  const view: unknown[] = [];
  for (const item of items) if (view.push(item) >= breadth) break;
  view.length = length;
  return view;
}

/**
 * What stands for a value that JSON has no form for: a primitive, or an array or object one level deep
 * whose members are still to be copied.
 */
export function plainView(value: unknown, breadth: number, askToJson = true): unknown {
  if (typeof value === 'bigint')
    return BigInt.asIntN(65_536, value) === value ? `${value}` : '[cut: huge bigint]';
  if (typeof value === 'symbol') return value.toString();
  if (isFunction(value)) return `[Function ${value.name || 'anonymous'}]`;
  if (!isObject(value)) return value;
  if (isError(value)) return errorView(value);

  const tag = tagOf(value);
  const type = `${value.constructor?.name || tag}`;
  if (tag === 'Date' && Number.isNaN(+value)) return 'Invalid Date';
  if (tag === 'RegExp') return String(value);
  if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(tag)) return plainView(value.valueOf(), breadth);
  if (value instanceof Set || tag === 'Set') return listView(value as never, value.size as number, breadth);
  if (type === 'Buffer' || /ArrayBuffer$|^DataView$/.test(tag)) {
    const size = value.byteLength as number;
    const start = (value.byteOffset ?? 0) as number;
    const bytes = new Uint8Array((value.buffer ?? value) as never, start, Math.min(size, SHOWN_BYTES));
    const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return `[${type} of ${size} bytes: ${hex}${size > SHOWN_BYTES ? '…' : ''}]`;
  }
  if (ArrayBuffer.isView(value)) return listView(value as never, value.length as number, breadth);
  if (!isPlain(value) && isConnection(value)) {
    const summary: Fields = { type };
    for (const key of SUMMARY_KEYS) {
      const member = value[key];
      if (member && (isString(member) || typeof member === 'number')) summary[key] = member;
    }
    return summary;
  }
  if (askToJson && isFunction(value.toJSON)) return plainView(atOnce(value.toJSON()), breadth, false);

  const view = /^(Map|Headers|URLSearchParams|FormData)$/.test(tag)
    ? mapView(value as never, breadth)
    : value;
  if (type === 'Object' || Array.isArray(value)) return view;
  return Object.keys(view).length > 0 ? view : `[${type}]`;
}
