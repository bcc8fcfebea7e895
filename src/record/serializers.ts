import { atOnce } from '../support/at-once.js';
import { attempt, classOf } from '../support/kinds.js';
import { isFunction, isObject, refuse } from '../support/options.js';

// biome-ignore lint/suspicious/noExplicitAny: each function takes the instances of its own class, whatever that is.
type Serialize = (value: any) => unknown;

/** A class, and the function that gives what is logged in place of its instances. */
export type Serializer = readonly [type: { readonly prototype: unknown }, serialize: Serialize];

/** Plain data takes a way through the walk that asks for no serializer. */
const PLAIN_TYPES: unknown[] = [Object, Array, String, Number, Boolean];

const isPair = (pair: unknown): pair is Serializer =>
  Array.isArray(pair) && isFunction(pair[0]) && isObject(pair[0].prototype) && isFunction(pair[1]);

/** How an application wants its classes to be logged. */
export class Serializers {
  readonly #byPrototype = new Map<unknown, Serialize>();

  constructor(pairs: Iterable<Serializer>) {
    for (const pair of pairs) {
      if (!isPair(pair)) refuse('an item of option "serializers"', 'a pair of a class and a function', pair);
      const [type, serialize] = pair;
      if (PLAIN_TYPES.includes(type))
        refuse(
          'a class of option "serializers"',
          'other than those of plain data',
          (type as typeof Object).name,
        );
      this.#byPrototype.set(type.prototype, serialize);
    }
  }

  /** The serializer of the nearest class that has one. */
  find(value: unknown): Serialize | undefined {
    return attempt(() => {
      for (let type = Object.getPrototypeOf(value); type; type = Object.getPrototypeOf(type)) {
        const serialize = this.#byPrototype.get(type);
        if (serialize) return serialize;
      }
      return undefined;
    });
  }

  /** What stands for `value`: what its serializer gives, or else itself. The result may have a serializer in turn. */
  apply(value: unknown, used: Serialize[] = []): unknown {
    const serialize = this.find(value);
    if (!serialize || used.includes(serialize)) return value;
    try {
      return this.apply(atOnce(serialize(value)), [...used, serialize]);
    } catch {
      // What was thrown may quote the value.
      return `[unreadable: the serializer of ${classOf(value as object)} failed]`;
    }
  }
}

/** Nothing for an empty list, so that the walk does not ask. */
export function serializersOf(given: Iterable<Serializer>): Serializers | undefined {
  const pairs = [...given];
  return pairs.length > 0 ? new Serializers(pairs) : undefined;
}
