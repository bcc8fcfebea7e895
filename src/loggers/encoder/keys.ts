import { detached } from '../../support/strings.js';
import { type Bytes, type Piece, pieceOf } from './bytes.js';

/** The characters of keys that are kept from line to line. The bound is for keys that do not repeat, such as ids. */
const KEPT = 50_000;

/** A key, encoded once with its comma and colon. While it is a field of the line in hand, it also says where. */
export interface Key extends Piece {
  readonly name: string;
  /** The key that came after it last time, and most likely will again. */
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

/** What an item of an array has for a key: the comma alone. */
export const ITEM = newKey('', pieceOf(','));

/** The keys that have been written into `bytes`. */
export class Keys {
  readonly #bytes: Bytes;
  readonly #known = new Map<string, Key>();
  #last: Key | undefined;
  #weight = 0;

  constructor(bytes: Bytes) {
    this.#bytes = bytes;
  }

  find(name: string): Key | undefined {
    return this.#known.get(name);
  }

  /** A key that is new is encoded past the end of the bytes. */
  take(name: string): Key {
    const last = this.#last;
    let key = last?.next;
    if (key === undefined || key.name !== name) {
      key = this.#known.get(name) ?? this.#add(name);
      if (last) last.next = key;
    }
    this.#last = key;
    return key;
  }

  /** Call it between lines. Returns whether it forgot the keys. */
  trim(): boolean {
    if (this.#weight <= KEPT) return false;
    this.#known.clear();
    this.#last = undefined;
    this.#weight = 0;
    return true;
  }

  #add(name: string): Key {
    const bytes = this.#bytes;
    const start = bytes.length;
    bytes.reserve(name.length * 6 + 16);
    const key = newKey(detached(name), bytes.cut(start, bytes.key(name, start)));
    this.#known.set(key.name, key);
    this.#weight += name.length + 10;
    return key;
  }
}
