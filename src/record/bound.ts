import type { Fields } from '../support/kinds.js';
import { type Draft, ObjectDraft, type ReadyFields } from './draft.js';
import type { Place } from './redaction.js';
import { type Policy, Walk } from './walk.js';

/** Fields that go into many records: configured ones, an async context's, a child's. Copied once. */
export interface Bound extends ReadyFields {
  /** Those whose keys the header has. */
  displaced: Fields | undefined;
  /** What the fields take of each record's size. */
  cost: number;
  policy: Policy;
  /** With `onlyIn`, each name shows its own part of the fields. These are the parts, by the top of the record. */
  guarded: WeakMap<Place, Bound> | undefined;
}

const again = ({ fields, displaced }: Bound, policy: Policy, name?: string) =>
  bind(undefined, { ...fields, ...displaced }, policy, name);

/** Copies `fields` over those of `parent`. The result takes at most an eighth of a record's size. */
export function bind(parent: Bound | undefined, fields: Fields, policy: Policy, name?: string): Bound {
  const budget = policy.limits.size >> 3;
  const walk = Walk.start(policy, budget, name);
  const draft = new ObjectDraft();
  if (parent) addBound(draft, walk, parent);
  // The parent's fields may be overridden, so they take nothing from the new ones.
  const inherited = budget - walk.left;
  walk.left = budget;
  walk.addFields(draft, fields);
  const cost = inherited + budget - walk.left;
  const { displaced } = walk;
  walk.release();
  const bound = {
    fields: draft.top,
    uses: 0,
    encoded: undefined,
    displaced,
    cost,
    policy,
    guarded: undefined,
  };
  // The sum counts overridden keys twice. Copying again gives the true cost.
  return parent && cost > budget ? again(bound, policy) : bound;
}

function guardedPart(bound: Bound, top: Place, walk: Walk): Bound {
  bound.guarded ??= new WeakMap();
  const part = bound.guarded.get(top) ?? again(bound, walk.policy, walk.name);
  bound.guarded.set(top, part);
  return part;
}

/** Gives a record the bound fields. A newer policy is applied to them first. */
export function addBound(draft: Draft, walk: Walk, given: Bound): void {
  if (given.policy !== walk.policy) Object.assign(given, again(given, walk.policy));
  const bound = walk.top?.listing ? guardedPart(given, walk.top, walk) : given;
  draft.setAll(bound);
  if (bound.displaced) walk.displaced = { ...walk.displaced, ...bound.displaced };
  walk.left -= bound.cost;
}
