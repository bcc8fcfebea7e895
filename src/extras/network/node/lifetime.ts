import { type Exit, watchExit } from '../../../support/exit.js';
import type { Holder, Lifetime } from '../delivery/lifetime.js';
import { later } from '../delivery/timers.js';

// Each delivery at `beforeExit` makes Node emit that event again, so a listener that logs would go on for ever.
const MAX_ROUNDS = 3;

const holders = new Set<Holder>();
let rounds = 0;
let exit: Exit | undefined;

/** Makes Node emit `beforeExit` once more, for records that come during that event. */
const takeAnotherTurn = () => later(0, () => {}, true);

function listen(): Exit {
  takeAnotherTurn();
  process.on('beforeExit', () => {
    // The other listeners go first, so that what they log is part of this round.
    queueMicrotask(() => {
      if (holders.size === 0 || rounds++ >= MAX_ROUNDS) return;
      for (const holder of [...holders]) holder.finish();
      takeAnotherTurn();
    });
  });
  // Last, so that what the other listeners log is in the same count.
  return watchExit(() => {
    for (const holder of [...holders]) holder.abandon();
  }, false);
}

/** No timer or socket of a logger holds the process. When nothing else does, the loggers get a last turn. */
export const processLifetime: Lifetime = {
  // Half of what Socket.IO and nginx take by default.
  batchBytes: 500_000,
  watch(holder) {
    exit ??= listen();
    if (exit.begun) holder.abandon();
    else holders.add(holder);
  },
  unwatch: (holder) => void holders.delete(holder),
};
