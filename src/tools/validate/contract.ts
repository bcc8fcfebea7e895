import type { Fields } from '../../support/kinds.js';
import { isString } from '../../support/options.js';

// A contract is a plain JSON Schema with one choice for each name. This file knows its layout.

export const COMMENT = 'Made by "cologne infer". "cologne infer --update" extends it, and keeps your edits.';
export const ACCEPT = '; to accept the change, run: ';
/** Where a contract defines a value of any type that holds no field. */
export const NO_FIELDS = '#/$defs/noFields';

/** The step of a path that stands for a key that is data. */
export const ANY_KEY = '*';

/** What Cologne writes in place of a value of any type. */
export const MARK = /^\[(redacted\]$|circular\]$|cut[ :]|unreadable: )/;

export interface Schema extends Fields {
  type?: string | string[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
}

export type Contract = Schema & { anyOf: Schema[] };

export const isContract = (schema: Schema | object): schema is Contract =>
  `${(schema as Schema).$comment}`.startsWith('Made by "cologne infer"') &&
  Array.isArray((schema as Schema).anyOf);

export const typeOf = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;

/** The choices of a contract that a name may take, its own before any pattern. */
export function choicesFor(choices: Schema[], name: string): Schema[] {
  const own = choices.filter(({ properties }) => properties?._from?.const === name);
  const fits = ({ pattern, const: exact, enum: list }: Schema = {}) =>
    isString(pattern)
      ? new RegExp(pattern, 'u').test(name)
      : Array.isArray(list)
        ? list.includes(name)
        : exact === undefined;
  return [...own, ...choices.filter(({ properties }) => fits(properties?._from))];
}

const MAX_REMEMBERED = 10_000;

/** `choicesFor`, for the records of a long log. */
export function chooser({ anyOf }: Contract): (name: string) => Schema[] {
  const byName = new Map<string, Schema[]>();
  return (name) => {
    // Names may hold ids, and so have no bound.
    if (byName.size > MAX_REMEMBERED) byName.clear();
    if (!byName.has(name)) byName.set(name, choicesFor(anyOf, name));
    return byName.get(name) as Schema[];
  };
}

/** The keywords that apply to one type alone. */
export const KEYWORDS_OF: Record<string, string[]> = {
  object: ['properties', 'patternProperties', 'additionalProperties'],
  array: ['items'],
  string: ['pattern'],
};

/** A copy in which a plain choice between types is one schema with a list of types. It means the same. */
export function asUnion(schema: Schema): Schema {
  const { anyOf, ...rest } = schema;
  const isBare = (choice: Schema) =>
    isString(choice?.type) &&
    Object.keys(choice).every((key) => key === 'type' || KEYWORDS_OF[`${choice.type}`]?.includes(key));
  if (!Array.isArray(anyOf) || 'type' in rest || !anyOf.every(isBare)) return { ...schema };
  const type = anyOf.map((choice) => choice.type);
  return new Set(type).size < type.length ? { ...schema } : Object.assign(rest, ...anyOf, { type });
}

/** The ways in which a value may meet a schema: the schema itself, and its choices. */
export const waysOf = (schema: Schema): Schema[] => [schema, ...(schema.anyOf ?? []).flatMap(waysOf)];
