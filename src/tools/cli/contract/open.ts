import { type Contract, type Schema, waysOf } from '../../validate/contract.js';
import { fieldName, type Path, quote } from '../../validate/problem.js';
import { membersOf } from './members.js';
import { OTHER_HEADERS } from './parts.js';

/** Which keys an object takes without listing them. */
function unlistedKeys({ type, additionalProperties, patternProperties = {} }: Schema): string[] {
  if (![type].flat().includes('object')) return [];
  if (additionalProperties !== false) return ['any key'];
  return Object.keys(patternProperties)
    .filter((pattern) => pattern !== OTHER_HEADERS)
    .map((pattern) => `keys that match /${pattern}/`);
}

function* openIn(schema: Schema, path: Path): Generator<string> {
  const keys = waysOf(schema).flatMap(unlistedKeys);
  if (keys.length > 0) yield `${fieldName(path) || 'the record'} takes ${keys.join(' and ')}`;
  for (const [step, member] of membersOf(schema)) yield* openIn(member, [...path, step]);
}

/** A line for each object in which a new key passes unnoticed. */
export const openObjects = ({ anyOf }: Contract): string[] =>
  anyOf.flatMap((choice) => [...openIn(choice, [])].map((words) => `${quote(`${choice.title}`)}: ${words}`));
