import {
  attempt,
  classOf,
  type Fields,
  isError,
  isPlain,
  put,
  tagOf,
  unreadable,
} from '../../support/kinds.js';
import { hasMethod, isFunction, isObject, isString } from '../../support/options.js';
import { nodeProcess } from '../../support/process.js';
import { withoutColors } from './colors.js';

// Whoever prints an object counts on the console to leave things out: what a custom inspection hides, what only
// a getter or `toJSON` gives, what lies deep. A log call would show all that. So the provider gets a copy of
// what the console would have shown. It is data and not text, so that the rules for keys can still redact it.

const CUSTOM = Symbol.for('nodejs.util.inspect.custom');
/** The platform's values, of which the provider shows no more than the console, and hides what is secret. */
const PLATFORM =
  /^(Date|RegExp|Number|String|Boolean|BigInt|Symbol|URL(SearchParams)?|Headers|FormData|Re(quest|sponse)|\w*ArrayBuffer|DataView)$/;
const ERROR_TEXTS = ['name', 'message', 'stack'] as const;
const NODE_DEFAULTS = { depth: 2, maxArrayLength: 100, maxStringLength: 10_000 };

// A bundle for browsers cannot import this module.
const inspect = nodeProcess?.getBuiltinModule?.('node:util').inspect;

/** A limit of the console, as the application has set it. */
function limit(name: keyof typeof NODE_DEFAULTS): number {
  return (inspect?.defaultOptions ?? NODE_DEFAULTS)[name] ?? Infinity;
}

const isPlatform = (value: object) => PLATFORM.test(tagOf(value)) || classOf(value) === 'Buffer';

const errorTexts = (error: Error): Fields =>
  Object.fromEntries(ERROR_TEXTS.map((key) => [key, withoutColors(`${error[key] ?? ''}`)]));

/** Gives the copy of a member, one level further down. */
type Below = (member: unknown) => unknown;

/** The provider looks for more in an Error than `toJSON` gives, so it gets one that has nothing but `view`. */
function errorShowing(error: Error, view: unknown): Error {
  const members = { ...errorTexts(error), ...(isPlain(view) && view) };
  const copy = Object.defineProperties(new Error(), {
    // These stand in front of getters of the class.
    cause: {},
    errors: {},
    ...Object.getOwnPropertyDescriptors(members),
    toJSON: { value: () => members },
  });
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(error));
}

/** An instance with some members replaced. The instance itself stays as it is. */
function overriding(instance: object, members: Record<PropertyKey, unknown>): object {
  return new Proxy(instance as Record<PropertyKey, unknown>, {
    get(target, key) {
      if (Object.hasOwn(members, key)) return members[key];
      const member = target[key];
      // A method finds its private fields only on the instance itself.
      const isMethod = isFunction(member) && key !== 'constructor' && !Object.hasOwn(target, key);
      return isMethod ? member.bind(target) : member;
    },
  });
}

/**
 * An instance that shows as `view()`. It is still of its class, so that the provider knows an Error or a socket,
 * and a serializer that the application has set for the class still wins.
 */
function showing(instance: object, view: () => unknown): unknown {
  // The provider would list a Set without asking it.
  if (isPlain(instance) || Array.isArray(instance) || tagOf(instance) === 'Set') return view();
  if (isError(instance)) return errorShowing(instance, view());
  return overriding(instance, { toJSON: view });
}

/** Like `showing`. From the text of a custom inspection, the provider removes the values of keys that it hides. */
function showingText(instance: object, text: string): unknown {
  if (isPlain(instance) || tagOf(instance) !== 'Object') return showing(instance, () => text);
  return overriding(instance, { toJSON: undefined, [CUSTOM]: () => text });
}

/** An object's own keys, without calling a getter. An Error also shows its texts and the errors that led to it. */
function ownMembers(value: object, below: Below): Fields {
  const members = isError(value) ? errorTexts(value) : {};
  for (const key of Object.keys(value)) {
    const { get, value: member } = Object.getOwnPropertyDescriptor(value, key) ?? {};
    // The provider would call a `toJSON` of the copy.
    if (!Object.hasOwn(members, key) && !(key === 'toJSON' && isFunction(member)))
      put(members, key, get ? '[Getter]' : below(member));
  }
  if (isError(value)) {
    const { cause, errors } = value as AggregateError;
    members.cause ??= below(cause);
    if (Array.isArray(errors)) members.errors ??= below(errors);
  }
  return members;
}

function shorten(text: string): string {
  const max = limit('maxStringLength');
  return text.length > max ? `${text.slice(0, max)}[cut ${text.length - max} characters]` : text;
}

function firstItems(items: Iterable<unknown>, count: number, copy: Below): unknown[] {
  const max = limit('maxArrayLength');
  const first: unknown[] = [];
  for (const item of items) {
    if (first.length >= max) return [...first, `[cut ${count - max} items]`];
    first.push(copy(item));
  }
  return first;
}

/** What the console shows of an object that has no custom inspection. */
function contentOf(value: object, below: Below): object {
  const tag = tagOf(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value) || tag === 'Set') {
    const items = value as Iterable<unknown> & { length?: number; size: number };
    return firstItems(items, items.length ?? items.size, below);
  }
  if (tag !== 'Map') return ownMembers(value, below);
  const map = value as Map<unknown, unknown>;
  const pairs = firstItems(map, map.size, (pair) => (pair as unknown[]).map(below));
  return new Map(pairs.map((pair) => (isString(pair) ? ['…', pair] : (pair as [unknown, unknown]))));
}

const isContainer = (value: unknown): value is Fields => isPlain(value) || Array.isArray(value);
const isEmpty = (value: unknown) => isContainer(value) && Object.keys(value).length === 0;
/** Tells whether two leaves are the same, also where one is a copy. */
const identify = (leaf: unknown) =>
  isObject(leaf)
    ? (attempt(() => JSON.stringify(tagOf(leaf) === 'Map' ? [...(leaf as never as unknown[])] : leaf)) ??
      leaf)
    : leaf;
const leavesOf = (value: unknown): unknown[] =>
  isContainer(value) ? Object.values(value).flatMap(leavesOf) : [identify(value)];

/** A copy with only the leaves that pass `isShown`. */
function keepOnly(value: unknown, isShown: (leaf: unknown) => boolean): unknown {
  if (!isContainer(value)) return isShown(identify(value)) ? value : undefined;
  const kept = Object.entries(value)
    .map(([key, member]) => [key, keepOnly(member, isShown)])
    .filter(([, member]) => member !== undefined && !isEmpty(member));
  return Array.isArray(value) ? kept.map(([, member]) => member) : Object.fromEntries(kept);
}

/** The result of a value's custom inspection: text, another value, or the value itself if it has none. */
function customView(value: object, depth: number): unknown {
  const custom = (value as Record<symbol, unknown>)[CUSTOM];
  if (!isFunction(custom)) return value;
  const options = { ...inspect?.defaultOptions, depth, colors: false, stylize: (text: string) => text };
  return custom.call(value, depth, options, inspect ?? (() => '[Object]'));
}

/** An Error whose custom inspection gave `text`. It stays an Error if the text has its stack, as Node's own do. */
function errorWithin(text: string, error: Error, below: Below): unknown {
  const isShown = (leaf: unknown) =>
    String(leaf)
      .split('\n')
      .every((line) => text.includes(line.trim()));
  if (![error.message, error.stack].every(isShown)) return text;
  return showing(error, () => keepOnly(ownMembers(error, below), isShown));
}

function inspectedObject(value: object, depth: number, outer: object[]): unknown {
  const inside = [...outer, value];
  const below: Below = (member) => inspected(isString(member) ? shorten(member) : member, depth - 1, inside);

  const custom = customView(value, depth);
  if (custom !== value) {
    const view = inspected(custom, depth, inside);
    if (isError(value)) return isString(view) ? errorWithin(view, value, below) : view;
    return isString(view) ? showingText(value, view) : showing(value, () => view);
  }
  if (depth < 0 && !isEmpty(value)) return `[${classOf(value)}]`;

  return showing(value, () => {
    let content: unknown = contentOf(value, below);
    // `toJSON` may hide what the console shows, and that wish counts too. It may not add anything.
    if (hasMethod(value, 'toJSON')) {
      const shown = new Set(leavesOf(content));
      const json = attempt(() => (value as { toJSON(): unknown }).toJSON());
      const chosen = json === value ? content : inspected(json, depth, inside);
      content = keepOnly(chosen, (leaf) => shown.has(leaf)) ?? {};
    }
    return isPlain(content) && isEmpty(content) && !isPlain(value) ? `[${classOf(value)}]` : content;
  });
}

/** Runs `copy` for an object that needs one. What cannot be read spoils only its own place. */
function copyOf(value: unknown, outer: object[], copy: (value: object) => unknown): unknown {
  if (isString(value)) return withoutColors(value);
  if (!isObject(value) || isPlatform(value)) return value;
  try {
    return outer.includes(value) ? '[circular]' : copy(value);
  } catch (error) {
    return unreadable(error);
  }
}

/** What the console shows of a value, down to `depth` levels below it. */
export function inspected(value: unknown, depth = limit('depth'), outer: object[] = []): unknown {
  return copyOf(value, outer, (object) => inspectedObject(object, depth, outer));
}

/** What the console shows for `%j`: the value's JSON, which calls getters and `toJSON`, and knows no Map or Error. */
export function stringified(value: unknown, outer: object[] = []): unknown {
  return copyOf(value, outer, (object) => {
    const below: Below = (member) => stringified(member, [...outer, object]);
    const view = () => {
      const json = hasMethod(object, 'toJSON') ? (object as { toJSON(): unknown }).toJSON() : object;
      if (json !== object) return below(json);
      if (Array.isArray(object)) return object.map(below);
      return Object.fromEntries(Object.entries(object).map(([key, member]) => [key, below(member)]));
    };
    return isError(object) ? view() : showing(object, view);
  });
}

/** What the console shows for `%s`: the text of a class's own `toString`, or else the top level of an object. */
export function asText(value: unknown): unknown {
  const isOwnMethod = (method: unknown) => isFunction(method) && !`${method}`.includes('[native code]');
  return copyOf(value, [], (object) => {
    if (![object.toString, (object as Record<symbol, unknown>)[Symbol.toPrimitive]].some(isOwnMethod))
      return inspected(object, 0);
    const text = withoutColors(String(object));
    return isError(object) ? errorWithin(text, object, () => undefined) : showingText(object, text);
  });
}
