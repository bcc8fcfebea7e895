import { isDeepStrictEqual } from 'node:util';
import { isPlain } from '../../../support/kinds.js';
import { asUnion, type Contract, MARK, type Schema } from '../../validate/contract.js';
import { asChoice, byTitle, seenSoFar, sorted, standIn } from './parts.js';

// Two branches that each extended a contract become one that accepts the logs of both.

function disagree(place: string): never {
  throw new Error(
    `the two sides of the conflict disagree on ${place}; resolve that by hand, and run this again`,
  );
}

/** The members of both objects. `merge` is asked only where both have a key, with different values. */
function mergeMembers<Value>(
  ours: Record<string, Value>,
  theirs: Record<string, Value>,
  merge: (key: string, ours: Value, theirs: Value) => Value,
): Record<string, Value> {
  const members = new Map(Object.entries(ours));
  for (const [key, value] of Object.entries(theirs)) {
    const own = members.get(key);
    members.set(key, own === undefined || isDeepStrictEqual(own, value) ? value : merge(key, own, value));
  }
  return Object.fromEntries(members);
}

const mergeKeywords = (ours: Schema, theirs: Schema, place: string): Schema =>
  mergeMembers<unknown>(ours, theirs, (keyword, own, other) => {
    // One side met an Error, or opened the object by hand.
    if (keyword === 'additionalProperties' && (own === true || other === true)) return true;
    if (keyword === 'additionalProperties' && (!own || !other)) return own || other;
    if (['items', 'additionalProperties'].includes(keyword))
      return mergeSchemas(own, other, `${place}/${keyword}`);
    if (!['properties', 'patternProperties', '$defs'].includes(keyword)) disagree(`"${keyword}" of ${place}`);
    type ByKey = Record<string, Schema>;
    const merged = mergeMembers(own as ByKey, other as ByKey, (key, a, b) =>
      mergeSchemas(a, b, `${place}/${key}`),
    );
    return sorted(Object.entries(merged));
  });

/** A stand-in for a type gives way to a real one, which then takes what the stand-in had seen. */
function asTyped(schema: Schema): Schema {
  const seen = seenSoFar(schema);
  if (!seen) return asUnion(schema);
  const { $comment, $ref, ...notes } = schema;
  const type = seen.map((each) => (each === 'mark' ? 'string' : each));
  return { ...notes, type, ...(seen.includes('mark') && { pattern: MARK.source }) };
}

function mergeSchemas(ours: unknown, theirs: unknown, place: string): Schema {
  if (!isPlain(ours) || !isPlain(theirs)) disagree(place);
  const [ourSeen, theirSeen] = [seenSoFar(ours), seenSoFar(theirs)];
  if (ourSeen && theirSeen) return standIn({ ...ours, ...theirs }, new Set([...ourSeen, ...theirSeen]));
  const sides = [asTyped(ours), asTyped(theirs)] as const;
  // Without a type, a side is a rule that a person wrote.
  if (sides.some(({ type }) => !type)) disagree(place);
  const types = sides.flatMap(({ type }) => type as string | string[]);
  const merged = mergeKeywords({ ...sides[0], type: [] }, { ...sides[1], type: [] }, place);
  const takesAnyString = sides.some(({ type, pattern }) => [type].flat().includes('string') && !pattern);
  if (takesAnyString && merged.pattern === MARK.source) delete merged.pattern;
  return asChoice(merged, [...new Set(types)].sort());
}

/** Throws where the two differ in a rule that a person wrote. */
export function mergeContracts(ours: Contract, theirs: Contract): Contract {
  const choices: Schema[] = [];
  for (const choice of [...ours.anyOf, ...theirs.anyOf]) {
    const index = choices.findIndex(
      ({ title, properties }) =>
        title === choice.title && isDeepStrictEqual(properties?._from, choice.properties?._from),
    );
    if (index < 0) choices.push(choice);
    else choices[index] = mergeKeywords(choices[index] as Schema, choice, `${choice.title}`);
  }
  const shared = mergeKeywords({ ...ours, anyOf: [] }, { ...theirs, anyOf: [] }, 'the contract');
  return { ...shared, anyOf: choices.sort(byTitle) };
}
