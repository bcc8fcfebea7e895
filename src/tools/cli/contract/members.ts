import { isPlain } from '../../../support/kinds.js';
import { ANY_KEY, type Schema, waysOf } from '../../validate/contract.js';

/** The step of a path that stands for every item of an array. */
export const ANY_ITEM = 0;

type Member = [step: string | typeof ANY_ITEM, schema: Schema];

/** The schemas of what a value may hold, each with the step that leads to it. */
export function membersOf(schema: Schema): Member[] {
  const members = waysOf(schema).flatMap(
    ({ properties = {}, patternProperties = {}, additionalProperties, items }) => [
      ...Object.entries(properties),
      ...[...Object.values(patternProperties), additionalProperties].map((other) => [ANY_KEY, other]),
      [ANY_ITEM, items],
    ],
  );
  return members.filter((member): member is Member => isPlain(member[1]));
}
