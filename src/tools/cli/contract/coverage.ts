import { isReserved } from '../../../record/header.js';
import type { Fields } from '../../../support/kinds.js';
import { isObject } from '../../../support/options.js';
import { ANY_KEY, type Contract, chooser, type Schema } from '../../validate/contract.js';
import { fieldName, type Path } from '../../validate/problem.js';
import { ANY_ITEM, membersOf } from './members.js';

/** A name of a contract, and those of its fields that a run lacks. Without `fields`, the run lacks the name. */
export interface Unlogged {
  name: string;
  fields?: string[];
}

type Members = Map<string | number, Schema[]>;

function byStep(schema: Schema): Members {
  const members: Members = new Map();
  for (const [step, part] of membersOf(schema)) members.set(step, [...(members.get(step) ?? []), part]);
  return members;
}

/** Which parts of a contract the records of a run have used. */
export class Coverage {
  readonly #contract: Contract;
  readonly #choose: (name: string) => Schema[];
  /** Each schema that a value has met, with its members. */
  readonly #used = new Map<Schema, Members>();

  constructor(contract: Contract) {
    this.#contract = contract;
    this.#choose = chooser(contract);
  }

  add(record: Fields): void {
    const [choice] = this.#choose(`${record._from}`);
    if (choice) this.#use(choice, record);
  }

  #use(schema: Schema, value: unknown): void {
    let members = this.#used.get(schema);
    if (!members) {
      members = byStep(schema);
      this.#used.set(schema, members);
    }
    if (members.size === 0 || !isObject(value)) return;
    for (const key of Object.keys(value)) {
      // Only what lies below an id is ever listed, so the id's form need not be matched.
      const parts = Array.isArray(value) ? members.get(ANY_ITEM) : (members.get(key) ?? members.get(ANY_KEY));
      for (const part of parts ?? []) this.#use(part, value[key]);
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
