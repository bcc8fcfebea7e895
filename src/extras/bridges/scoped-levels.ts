import type { Log } from '../../protocol/types.js';
import { DEBUG, EMERG, type LevelLike, OFF } from '../../record/levels.js';
import { OWN_THRESHOLD } from '../../support/global.js';

/** Whether `withLevel` has turned a level on, for a log or for its child of some name. */
export type IsRaised = (level: LevelLike, childName?: string) => boolean;

/** A host's own level gives way to `withLevel`, as all other rules do. This tells a bridge when. */
export function raisedLevels(log: Log): IsRaised {
  // Only `withLevel` can turn this child on. Other providers know no such threshold, and treat both children alike.
  const muted = log.child({ [OWN_THRESHOLD]: OFF });
  const open = log.child({ [OWN_THRESHOLD]: DEBUG });
  const differ = () => open.enabled(EMERG) && !muted.enabled(EMERG);
  let isCologne = differ();
  return (level, childName) => {
    // The provider of a facade may have come later.
    isCologne ||= differ();
    return isCologne && (childName === undefined ? muted : muted.child(childName)).enabled(level);
  };
}
