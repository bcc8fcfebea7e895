import { attempt, isError, isPlain } from '../support/kinds.js';
import { isObject } from '../support/options.js';
import { detached } from '../support/strings.js';
import { BARE_LETTERS, ENCODED, EVERY, LETTERS, type Placeholder, parse, UNENCODED } from './placeholders.js';

// A constant message is parsed in full, and kept. One that was built at run time may hold any number of a client's `%`,
// so it is parsed only where the arguments of its call could fill one.

const MAX_CACHED_MESSAGES = 1000;
const MAX_CACHED_LENGTH = 500;
const MAX_CACHED_PLACEHOLDERS = 32;
// A constant gets in after a hundred calls or so, and a message that never comes again seldom pays for getting in.
const SHARE_CACHED = 1 / 128;
/** Steps of this size fall in with no cycle of messages. `Math.random` would disturb a program that seeds it. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const cache = new Map<string, Placeholder[]>();
/** Asking the cache hashes the whole message, which is a third of the cost of one that was built at run time. */
const outlines = new Set<number>();
let turn = 0;

/** A message's length and the place of its first `%`, as one number. */
const outlineOf = (message: string, at: number) => message.length * MAX_CACHED_LENGTH + at;

const NONE: Placeholder[] = [];

/** The placeholders of a message, if that takes no parsing. */
export function knownPlaceholders(message: string): Placeholder[] | undefined {
  const at = message.indexOf('%');
  if (at < 0) return NONE;
  return outlines.has(outlineOf(message, at)) ? cache.get(message) : undefined;
}

function offerToCache(message: string): void {
  turn = (turn + GOLDEN_RATIO) % 1;
  if (turn >= SHARE_CACHED || message.length > MAX_CACHED_LENGTH || ENCODED.test(message)) return;
  if (message.split('%').length > MAX_CACHED_PLACEHOLDERS) return;
  const copy = detached(message);
  if (cache.size >= MAX_CACHED_MESSAGES) for (const each of [cache, outlines]) each.clear();
  outlines.add(outlineOf(copy, copy.indexOf('%')));
  cache.set(copy, parse(copy, EVERY));
}

/** With more keys, a search for each could cost more than parsing all of the message. */
const MAX_KEYS = 1000;

const keysFrom = (holder: object | null): string[] =>
  holder && holder !== Object.prototype
    ? [...Object.getOwnPropertyNames(holder), ...keysFrom(Object.getPrototypeOf(holder))]
    : [];

/** How the keys start that a name could find in an argument. Nothing if a proxy refuses to list them. */
const keysIn = (arg: object, isContext: boolean) =>
  attempt(() => {
    if (isContext) return Object.getOwnPropertyNames(arg);
    return Array.isArray(arg) || ArrayBuffer.isView(arg) ? [...'0123456789'] : ['error', ...keysFrom(arg)];
  });

/** The placeholders of a message that `args` could fill, or a field whose key is among `keys`. It adds to those. */
export function placeholdersFor(message: string, args: unknown[], keys: string[]): Placeholder[] {
  let search = BARE_LETTERS;
  for (const arg of args) {
    if (isObject(arg)) {
      const isContext = isPlain(arg);
      const more = keysIn(arg, isContext);
      if (!more || more.length > MAX_KEYS) return parse(message, EVERY);
      keys.push(...more);
      // An instance may be a proxy, with keys that it does not list.
      if (!isContext && !isError(arg)) search = UNENCODED;
    }
    // A letter with a unit, as in `%dms`, takes only a primitive.
    else if (search === BARE_LETTERS) search = LETTERS;
  }
  const placeholders = parse(message, search, keys);
  if (placeholders.length > 0) offerToCache(message);
  return placeholders;
}
