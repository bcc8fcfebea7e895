import { atOnce } from '../support/at-once.js';
import type { Fields } from '../support/kinds.js';
import { classOf, isPlain, put, tagOf } from '../support/kinds.js';
import { hasMethod, isFunction, isObject } from '../support/options.js';
import { errorIn, errorView, isEvent, isExchange } from './errors.js';

const FACTS = ['method', 'baseURL', 'url', 'path', 'status', 'statusCode', 'remoteAddress', 'remotePort'];
const EVENT_FACTS = ['type', 'message', 'code', 'reason'];

const isStream = (value: unknown) => hasMethod(value, 'pipe') && hasMethod(value, 'on');

/** Requests, responses, sockets and streams, and the wrappers that frameworks put around them. */
function isConnection(value: Fields): boolean {
  const raw = ('raw' in value && value.raw) as Fields | undefined;
  return (
    /^Re(quest|sponse)$/.test(tagOf(value)) ||
    [value, raw, ...('headers' in value ? [value.req, raw?.req] : [])].some(isStream)
  );
}

/** The class of an object and a few of its keys, for one that must not be walked. */
function summary(value: Fields, keys: string[], fallback?: unknown): Fields {
  const view: Fields = isPlain(value) ? {} : { type: classOf(value) };
  for (const key of keys) {
    const fact = value[key] ?? (fallback as Fields | undefined)?.[key];
    if (fact && /^(String|Number|URL)$/.test(tagOf(fact))) view[key] = fact;
  }
  return view;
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
export function viewOf(
  value: unknown,
  breadth: number,
  inError: boolean | undefined,
  askToJson = true,
): unknown {
  if (typeof value === 'bigint')
    return BigInt.asIntN(65_536, value) === value ? `${value}` : '[cut: huge bigint]';
  if (typeof value === 'symbol') return String(value);
  if (isFunction(value)) return `[Function ${value.name || 'anonymous'}]`;
  if (!isObject(value)) return value;
  const tag = tagOf(value);
  if (tag === 'Date' && askToJson && isFunction(value.toJSON))
    return viewOf(value.toJSON() ?? 'Invalid Date', breadth, inError, false);
  const error = errorIn(value);
  if (error) return errorView(error);
  // A response may have its method and URL only on its request. An emitter is a client, a pool or a socket.
  if (inError && (isExchange(value) || hasMethod(value, 'emit'))) return summary(value, FACTS, value.request);

  const type = classOf(value);
  if (tag === 'RegExp') return String(value);
  if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(tag)) return viewOf(value.valueOf(), breadth, inError);
  if (tag === 'Set' || value instanceof Set) return listView(value as never, value.size as number, breadth);
  if (type === 'Buffer' || /ArrayBuffer$|^DataView$/.test(tag)) {
    const SHOWN_BYTES = 32;
    const size = value.byteLength as number;
    const start = value.byteOffset as number;
    const bytes = new Uint8Array((value.buffer ?? value) as never, start, Math.min(size, SHOWN_BYTES));
    const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return `[${type} of ${size} bytes: ${hex}${size > SHOWN_BYTES ? '…' : ''}]`;
  }
  if (ArrayBuffer.isView(value)) return listView(value as never, value.length as number, breadth);
  if (!isPlain(value) && isConnection(value)) return summary(value, FACTS);
  if (isEvent(value)) return summary(value, EVENT_FACTS);
  if (askToJson && isFunction(value.toJSON)) return viewOf(atOnce(value.toJSON()), breadth, inError, false);

  const view = /^(Map|Headers|URLSearchParams|FormData)$/.test(tag)
    ? mapView(value as never, breadth)
    : value;
  if (type === 'Object' || Array.isArray(value)) return view;
  return Object.keys(view).length > 0 ? view : `[${type}]`;
}
