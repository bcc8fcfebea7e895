import { KEYWORDS_OF, NO_FIELDS, type Schema } from '../../validate/contract.js';

// How the parts of a contract are written, so that an update and a merge give the same text.

export const OTHER_HEADERS =
  '^(_(timestamp|cologneLog|level|levelString|caller|sequence|color|indentLevel|separator)|message)$';
const SO_FAR = 'so far this was only: ';
/** For a place that never held a value with a type. It takes any type, but a field inside it would be new. */
export const WITHOUT_FIELDS = {
  anyOf: [
    { type: 'array', items: { $ref: NO_FIELDS } },
    { type: 'boolean' },
    { type: 'null' },
    { type: 'number' },
    { type: 'object', additionalProperties: false },
    { type: 'string' },
  ],
};

const byKey = ([a]: [string, unknown], [b]: [string, unknown]) => (a < b ? -1 : 1);
export const sorted = (members: Iterable<[string, Schema]>): Record<string, Schema> =>
  Object.fromEntries([...members].sort(byKey));
export const byTitle = (a: Schema, b: Schema): number => byKey([`${a.title}`, a], [`${b.title}`, b]);

/** A list of types as a choice, which a strict validator asks for unless the other type is null. */
export function asChoice(schema: Schema, types: string[]): Schema {
  if (types.length === 1) return { ...schema, type: types[0] as string };
  if (types.length === 2 && types.includes('null')) return { ...schema, type: types };
  const { type: _, ...rest } = schema;
  const anyOf = types.map((type) => {
    const own = Object.entries(rest).filter(([key]) => KEYWORDS_OF[type]?.includes(key));
    for (const [key] of own) delete rest[key];
    return { type, ...Object.fromEntries(own) };
  });
  return { ...rest, anyOf };
}

/** If a schema only stands in until a type is seen, what was seen so far: `null`, `mark`, or nothing. */
export function seenSoFar(schema: Schema): string[] | undefined {
  const [, words] = `${schema.$comment}`.split(SO_FAR);
  const standsIn = !schema.type && (words !== undefined || schema.$ref === NO_FIELDS);
  return standsIn ? (words?.match(/mark|null/g) ?? []) : undefined;
}

/** The reverse of `seenSoFar`. */
export const standIn = (schema: Schema, seen: Set<string>): Schema =>
  seen.size > 0 ? { ...schema, $comment: `Any type, for ${SO_FAR}${[...seen].sort().join(', ')}` } : schema;
