import { isReserved } from '../../../record/header.js';
import { type Fields, isPlain } from '../../../support/kinds.js';
import { ANY_KEY, type Contract, chooser, type Schema, waysOf } from '../../validate/contract.js';
import { fieldName, type Path } from '../../validate/problem.js';
import { ANY_ITEM, membersOf } from './members.js';

/** A name of a contract, and those of its fields that a run lacks. Without `fields`, the run lacks the name. */
export interface Unlogged {
  name: string;
  fields?: string[];
}

/** Which parts of a contract the records of a run have used. */
export class Coverage {
  readonly #contract: Contract;
  readonly #choose: (name: string) => Schema[];
  readonly #used = new Set<Schema>();

  constructor(contract: Contract) {
    this.#contract = contract;
    this.#choose = chooser(contract);
  }

  add(record: Fields): void {
    const [choice] = this.#choose(`${record._from}`);
    this.#use(choice, record);
  }

  #use(schema: unknown, value: unknown): void {
    if (!isPlain(schema)) return;
    this.#used.add(schema);
    if (typeof value !== 'object' || !value) return;
    for (const { items, properties = {}, patternProperties = {}, additionalProperties } of waysOf(schema)) {
      if (Array.isArray(value)) for (const item of value) this.#use(items, item);
      else {
        for (const [key, member] of Object.entries(value)) {
          if (Object.hasOwn(properties, key)) this.#use(properties[key], member);
          // Only what lies below an id is listed, so its form need not be matched.
          else
            for (const other of [...Object.values(patternProperties), additionalProperties])
              this.#use(other, member);
        }
      }
    }
  }

  *#unused(schema: Schema, path: Path): Generator<string> {
    for (const [step, part] of membersOf(schema)) {
      if (this.#used.has(part)) yield* this.#unused(part, [...path, step]);
      else if (step !== ANY_KEY && step !== ANY_ITEM && (path.length > 0 || !isReserved(step)))
        yield fieldName([...path, step]);
    }
  }

  unlogged(): Unlogged[] {
    return this.#contract.anyOf.flatMap((choice, index): Unlogged[] => {
      const name = `${choice.title ?? choice.properties?._from?.const ?? `choice ${index + 1}`}`;
      if (!this.#used.has(choice)) return [{ name }];
      const fields = [...new Set(this.#unused(choice, []))];
      return fields.length > 0 ? [{ name, fields }] : [];
    });
  }
}
