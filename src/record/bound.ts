import type { Fields } from '../support/kinds.js';
import { type Draft, type Lasting, ObjectDraft } from './draft.js';
import { type Policy, Walk } from './walk.js';

/** Fields that go into many records: configured ones, an async context's, a child's. Copied once. */
export interface Bound extends Lasting {
  /** Those whose keys the header has. */
  displaced: Fields | undefined;
  /** What the fields take of each record's size. */
  cost: number;
  policy: Policy;
}

const again = ({ fields, displaced }: Bound, policy: Policy) =>
  bind(undefined, { ...fields, ...displaced }, policy);

/** Copies `fields` over those of `parent`. The result takes at most an eighth of a record's size. */
export function bind(parent: Bound | undefined, fields: Fields, policy: Policy): Bound {
  const budget = policy.limits.size >> 3;
  const walk = new Walk(policy, budget);
  const draft = new ObjectDraft();
  if (parent) addBound(draft, walk, parent);
  // The parent's fields may be overridden, so they take nothing from the new ones.
  const inherited = budget - walk.left;
  walk.left = budget;
  walk.addFields(draft, fields);
  const cost = inherited + budget - walk.left;
  const bound = { fields: draft.top, displaced: walk.displaced, cost, policy, memo: undefined };
  // The sum counts overridden keys twice. Copying again gives the true cost.
  return parent && cost > budget ? again(bound, policy) : bound;
}

/** Gives a record the bound fields. A newer policy is applied to them first. */
export function addBound(draft: Draft, walk: Walk, bound: Bound): void {
  if (bound.policy !== walk.policy) Object.assign(bound, again(bound, walk.policy));
  draft.setAll(bound);
  if (bound.displaced) walk.displaced = { ...walk.displaced, ...bound.displaced };
  walk.left -= bound.cost;
}
