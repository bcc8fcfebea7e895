import type { Fields } from '../support/kinds.js';
import { put } from '../support/kinds.js';
import { type Policy, Snapshot } from './snapshot.js';

/** Fields and their JSON, with each of the punctuations that can come before it. */
export interface Stretch {
  keys: string[];
  values: unknown[];
  texts: string[];
}

/** Fields that go into many records: configured ones, an async context's, a child's. Copied once. */
export interface Bound {
  fields: Fields;
  /** What the fields take of each record's size. */
  cost: number;
  policy: Policy;
  uses: number;
  stretch: Stretch | undefined;
}

/** Copies `fields` over those of `parent`. The result takes at most an eighth of a record's size. */
export function bind(parent: Bound | undefined, fields: Fields, policy: Policy): Bound {
  const budget = policy.limits.size / 8;
  const snapshot = new Snapshot(policy, budget);
  const bound: Bound = { fields: {}, cost: 0, policy, uses: 0, stretch: undefined };
  if (parent) bound.cost = addBound(bound.fields, parent, policy);
  snapshot.addFields(bound.fields, fields);
  bound.cost += budget - snapshot.left;
  // Overridden keys are counted twice, so the sum is only an upper bound. Copying again gives the true cost.
  return parent && bound.cost > budget ? bind(undefined, bound.fields, policy) : bound;
}

/** Gives `target` the bound fields and returns their cost. A newer policy is applied to them first. */
export function addBound(target: Fields, bound: Bound, policy: Policy): number {
  if (bound.policy !== policy) Object.assign(bound, bind(undefined, bound.fields, policy));
  const { fields } = bound;
  for (const key in fields)
    if (Object.prototype.hasOwnProperty.call(fields, key)) put(target, key, fields[key]);
  return bound.cost;
}
