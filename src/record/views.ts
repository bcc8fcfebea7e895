import { atOnce } from '../support/at-once.js';
import { classOf, type Fields, isPlain, put, tagOf } from '../support/kinds.js';
import { hasMethod, isFunction, isObject, isString } from '../support/options.js';
import { dateText, isPlainDate } from './dates.js';
import { errorIn, errorView, isEvent, isExchange } from './errors.js';
import { hasInspection } from './inspection.js';
import { REDACTED } from './redaction.js';

// What stands for a value that JSON has no form for. A view is a primitive, or an array or object one level deep
// whose members are still to be copied.

const CONNECTION_FACTS = [
  'method',
  'baseURL',
  'url',
  'path',
  'status',
  'statusCode',
  'remoteAddress',
  'remotePort',
];
const EVENT_FACTS = ['type', 'message', 'code', 'reason'];
const WEB_MAPS = ['Headers', 'URLSearchParams', 'FormData'];
const SHOWN_BYTES = 32;
/** As many items of a typed array as the console shows. */
const SHOWN_NUMBERS = 100;
/** Turning a larger bigint into digits takes too long. */
const MAX_BITS = 65_536;

const isStream = (value: unknown) => hasMethod(value, 'pipe') && hasMethod(value, 'on');

/** Requests, responses, sockets and streams, and the wrappers that frameworks put around them. */
function isConnection(value: Fields, tag: string): boolean {
  const raw = ('raw' in value && value.raw) as Fields | undefined;
  return (
    tag === 'Request' ||
    tag === 'Response' ||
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

function mapView(map: Iterable<[unknown, unknown]> & { size?: number }, breadth: number): unknown {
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
  return Object.keys(view).length > 0 ? view : `[${classOf(map)}]`;
}

/** The first items of a collection, in an array of the collection's length. */
function listView(items: Iterable<unknown>, length: number, breadth: number): unknown[] {
  const view: unknown[] = [];
  for (const item of items) if (view.push(item) >= breadth) break;
  view.length = length;
  return view;
}

const typedArrayView = (array: Uint8Array, breadth: number) =>
  array.length > SHOWN_NUMBERS && breadth > SHOWN_NUMBERS
    ? [...listView(array, SHOWN_NUMBERS, SHOWN_NUMBERS), `[cut ${array.length - SHOWN_NUMBERS} items]`]
    : listView(array, array.length, breadth);

function bytesView(value: Fields): string {
  const size = value.byteLength as number;
  const shown = Math.min(size, SHOWN_BYTES);
  // A buffer that was transferred is empty, and allows no view.
  const bytes =
    shown > 0 ? new Uint8Array((value.buffer ?? value) as never, value.byteOffset as number, shown) : [];
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return `[${classOf(value)} of ${size} bytes: ${hex}${size > shown ? '…' : ''}]`;
}

/** In a URL's own text, the first `@` ends the credentials. */
const withoutPassword = (href: string) => href.replace(/^([^:]*:\/\/[^:@/]*:)[^@/]+@/, `$1${REDACTED}@`);

/** Built-in objects whose facts are all behind getters, by their tags. */
const FACTS_BY_TAG = new Map([
  ['AbortController', ['signal']],
  ['AbortSignal', ['aborted', 'reason']],
  ['Blob', ['size', 'type']],
  ['File', ['name', 'size', 'type', 'lastModified']],
  ['URLPattern', ['protocol', 'hostname', 'port', 'pathname', 'search', 'hash']],
]);

/** The view of a kind that has one whatever methods it defines, or else nothing. */
function fixedView(value: Fields, tag: string, breadth: number): unknown {
  if (tag === 'RegExp' || tag === 'Intl.Locale') return String(value);
  if (tag === 'URL') return withoutPassword(`${value.href}`);
  if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(tag)) return primitiveView(value.valueOf());
  if (classOf(value) === 'Buffer' || /ArrayBuffer$|^DataView$/.test(tag)) return bytesView(value);
  if (ArrayBuffer.isView(value)) return typedArrayView(value as never, breadth);
  if (value instanceof Set && !hasInspection(value)) return listView(value, value.size, breadth);
  if (!isPlain(value) && isConnection(value, tag)) return summary(value, CONNECTION_FACTS);
  return isEvent(value) ? summary(value, EVENT_FACTS) : undefined;
}

/** The view of an object that has no wish of its own: its keys, unless it keeps its data elsewhere. */
function defaultView(value: Fields, tag: string, breadth: number): unknown {
  const type = classOf(value);
  if (tag === 'Map' || WEB_MAPS.includes(tag)) return mapView(value as never, breadth);
  if (tag === 'Date') return dateText(value as unknown as Date);
  if (tag === 'Set') return listView(value as never, value.size as number, breadth);
  if (tag === 'WeakRef') return { target: (value as unknown as WeakRef<object>).deref() ?? null };
  if (tag.startsWith('Intl.') && isFunction(value.resolvedOptions)) return value.resolvedOptions();
  const facts = FACTS_BY_TAG.get(tag);
  if (facts) return Object.fromEntries(facts.map((key) => [key, value[key]]));
  // What `url.parse` gives.
  if (type === 'Url' && isString(value.auth) && isString(value.href))
    return { ...value, auth: value.auth.replace(/:.*/s, `:${REDACTED}`), href: withoutPassword(value.href) };
  return type === 'Object' || Array.isArray(value) || Object.keys(value).length > 0 ? value : `[${type}]`;
}

function primitiveView(value: unknown): unknown {
  if (typeof value === 'bigint')
    return BigInt.asIntN(MAX_BITS, value) === value ? `${value}` : '[cut: huge bigint]';
  if (typeof value === 'symbol') return String(value);
  return isFunction(value) ? `[Function ${value.name || 'anonymous'}]` : value;
}

/** What a view needs of the walk. */
export interface Viewer {
  breadth: number;
  /** Whether the value is part of an Error, where nobody chose what is logged. */
  inError: boolean;
  /** What stands for a value by the application's serializers. */
  serialize(value: unknown): unknown;
  /** What stands for an instance by its custom inspection. */
  inspect(value: Fields): unknown;
}

/** The view of a value. `mayAsk` is false for what a `toJSON` or an inspection gave, so that none can go on for ever. */
export function viewOf(value: unknown, viewer: Viewer, mayAsk = true): unknown {
  if (!isObject(value)) return primitiveView(value);
  if (isPlainDate(value)) return dateText(value);
  const viewOfAnswer = (answer: unknown) =>
    viewOf(answer === value ? value : viewer.serialize(answer), viewer, false);
  const tag = tagOf(value);
  if (tag === 'Date' && mayAsk && isFunction(value.toJSON))
    return viewOfAnswer(value.toJSON() ?? 'Invalid Date');
  const error = errorIn(value);
  if (error) return errorView(error);
  // A response may have its method and URL only on its request. An emitter is a client, a pool or a socket.
  if (viewer.inError && (isExchange(value) || hasMethod(value, 'emit')))
    return summary(value, CONNECTION_FACTS, value.request);
  const fixed = fixedView(value, tag, viewer.breadth);
  if (fixed !== undefined) return fixed;
  if (mayAsk && isFunction(value.toJSON)) return viewOfAnswer(atOnce(value.toJSON()));
  // The platform's own classes have an inspection too, but read better as data.
  if (mayAsk && !isPlain(value) && hasInspection(value) && !WEB_MAPS.includes(tag) && !FACTS_BY_TAG.has(tag))
    return viewOfAnswer(atOnce(viewer.inspect(value)));
  return defaultView(value, tag, viewer.breadth);
}
