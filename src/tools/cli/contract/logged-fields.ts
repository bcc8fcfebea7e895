import { isReserved } from '../../../record/header.js';
import { isPlain } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import { type Contract, MARK, NO_FIELDS, type Schema } from '../../validate/contract.js';
import { patternOf } from '../../validate/ids.js';

// A contract says what a record holds. This file turns it into a schema of what a call may pass, by name.

const isMark = (schema: Schema) => schema.pattern === MARK.source;
const takesAnyType = (schema: Schema) =>
  schema.$ref === NO_FIELDS ||
  !['type', 'anyOf', 'oneOf', 'allOf', 'enum', 'const', '$ref', 'tsType'].some(
    (keyword) => keyword in schema,
  );
const isError = ({ properties, additionalProperties }: Schema) =>
  additionalProperties === true && properties?.stack;

const mapValues = (schemas: unknown, map: (schema: unknown) => unknown) =>
  Object.fromEntries(Object.entries(schemas ?? {}).map(([key, schema]) => [key, map(schema)]));

function forCall(given: unknown): unknown {
  if (!isPlain(given)) return given;
  const { title, patternProperties, additionalProperties, properties, items, anyOf, ...schema }: Schema =
    given;
  // A redaction hides a value of any type, and anything can be thrown.
  if (isMark(given) || isError(given) || takesAnyType(given) || anyOf?.some(isError))
    return { description: schema.description, tsType: 'unknown' };
  if (anyOf) schema.anyOf = anyOf.filter((choice) => !isMark(choice)).map(forCall);
  if (items) schema.items = Array.isArray(items) ? items.map(forCall) : forCall(items);
  if (properties) schema.properties = mapValues(properties, forCall);
  // TypeScript cannot say which keys fit a pattern, and a key that the contract lacks has to compile.
  if (properties || [schema.type].flat().includes('object')) schema.additionalProperties = false;
  return schema;
}

/** The names that a choice is for, with `*` for an id; none if TypeScript cannot tell them from other names. */
function namesOf({ title, properties }: Schema): string[] {
  const { const: name, enum: names, pattern } = properties?._from ?? {};
  if (isString(name)) return [name];
  if (Array.isArray(names)) return names.filter(isString);
  return isString(title) && title !== '*' && pattern === patternOf(title) ? [title] : [];
}

/** The schema of an object with the fields of each name, and the titles of the choices that it leaves out. */
export function loggedFields(contract: Contract): { schema: Schema; untyped: string[] } {
  const byName = new Map<string, unknown[]>();
  const untyped: string[] = [];
  for (const choice of contract.anyOf) {
    const fields = Object.entries(choice.properties ?? {}).filter(([key]) => !isReserved(key));
    const schema = forCall({
      type: 'object',
      description: choice.description,
      properties: Object.fromEntries(fields),
    });
    const names = namesOf(choice);
    if (names.length === 0) untyped.push(`${choice.title}`);
    for (const name of names) byName.set(name, [...(byName.get(name) ?? []), schema]);
  }
  // The compiler takes only one of the two.
  const definitions = contract.definitions ? 'definitions' : '$defs';
  const schema = {
    type: 'object',
    description: 'The fields of each log, as its records hold them.',
    properties: Object.fromEntries(
      [...byName].map(([name, all]) => [name, (all.length > 1 ? { anyOf: all } : all[0]) as Schema]),
    ),
    required: [...byName.keys()],
    additionalProperties: false,
    [definitions]: mapValues(contract[definitions], forCall),
  };
  return { schema, untyped };
}
