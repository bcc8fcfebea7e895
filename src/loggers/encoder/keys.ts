import { type Bytes, type Piece, WIDEST_CHARACTER } from './bytes.js';

/** How many characters of keys are kept from line to line. Keys that do not repeat, such as ids, would have no end. */
const KEPT = 50_000;
/** What a key counts besides its characters. */
const OVERHEAD = 10;
/** Once there is no room, so many nested keys are written without being kept before all are forgotten. */
const MAX_REFUSED = 100_000;

/** A key, encoded once with its comma and colon. While it is a field of the line in hand, it also says where. */
export interface Key extends Piece {
  readonly name: string;
  /** The key that came after it last time, and most likely will again. That saves a look-up: up to 9% of a document. */
  next: Key | undefined;
  /** Below 0 if it is no field of this line. */
  start: number;
  end: number;
  /** The field's value, unless only its bytes are at hand. */
  value: unknown;
}

const newKey = (name: string, { words, size }: Piece): Key => ({
  name,
  words,
  size,
  next: undefined,
  start: -1,
  end: 0,
  value: undefined,
});

/** The engine's own copy of a key. It keeps no larger string alive, and is compared with other keys by its address. */
const internalized = (name: string) => Object.keys({ __proto__: null, [name]: 0 })[0] as string;

// With `key?.name`, V8 would see undefined here, and no longer compare two keys by their addresses: 5% on small objects.
const hasName = (key: Key | undefined, name: string): key is Key => key !== undefined && key.name === name;

/** The keys that have been written into `bytes`. */
export class Keys {
  readonly #bytes: Bytes;
  readonly #known = new Map<string, Key>();
  #last: Key | undefined;
  #weight = 0;
  #refused = 0;

  constructor(bytes: Bytes) {
    this.#bytes = bytes;
  }

  find(name: string): Key | undefined {
    return this.#known.get(name);
  }

  /** Makes `name` the key in hand, if it is known. */
  seek(name: string): Key | undefined {
    const last = this.#last;
    let key = last?.next;
    if (!hasName(key, name)) {
      key = this.#known.get(name);
      if (last) last.next = key;
    }
    this.#last = key ?? last;
    return key;
  }

  /** A key of the record itself, which always needs its `Key`. One that is new is encoded past the end of the bytes. */
  take(name: string): Key {
    return hasName(this.#last, name) ? this.#last : (this.seek(name) ?? this.#add(name));
  }

  /** A key inside a field, unless it is new and there is no room for it. */
  takeNested(name: string): Key | undefined {
    if (hasName(this.#last, name) || this.#weight < KEPT / 2) return this.take(name);
    this.#refused++;
    return undefined;
  }

  /** Call it between lines. Returns whether it forgot the keys. */
  trim(): boolean {
    if (this.#weight <= KEPT && this.#refused <= MAX_REFUSED) return false;
    this.#known.clear();
    this.#last = undefined;
    this.#weight = this.#refused = 0;
    return true;
  }

  #add(name: string): Key {
    const bytes = this.#bytes;
    const start = bytes.length;
    bytes.reserve(name.length * WIDEST_CHARACTER);
    const key = newKey(internalized(name), bytes.cut(start, bytes.key(name, start)));
    this.#known.set(key.name, key);
    this.#weight += name.length + OVERHEAD;
    this.#last = key;
    return key;
  }
}
