import type { Holder, Lifetime } from '../delivery/lifetime.js';
import { later } from '../delivery/timers.js';

// Each delivery at `beforeExit` makes Node emit that event again, so a listener that logs would go on for ever.
const MAX_ROUNDS = 3;

const holders = new Set<Holder>();
let listening = false;
let rounds = 0;
let exiting = false;

/** Makes Node emit `beforeExit` once more, for records that come during that event. */
const takeAnotherTurn = () => later(0, () => {}, true);

function listen(): void {
  listening = true;
  takeAnotherTurn();
  // `_exiting` covers a first record that comes from another listener of `exit`.
  exiting = (process as { _exiting?: boolean })._exiting === true;
  process.on('beforeExit', () => {
    // The other listeners go first, so that what they log is part of this round.
    queueMicrotask(() => {
      if (holders.size === 0 || rounds++ >= MAX_ROUNDS) return;
      for (const holder of [...holders]) holder.finish();
      takeAnotherTurn();
    });
  });
  process.on('exit', () => {
    exiting = true;
    for (const holder of [...holders]) holder.abandon();
  });
}

/** No timer or socket of a logger holds the process. When nothing else does, the loggers get a last turn. */
export const processLifetime: Lifetime = {
  // Half of what Socket.IO and nginx take by default.
  batchBytes: 500_000,
  watch(holder) {
    if (!listening) listen();
    if (exiting) holder.abandon();
    else holders.add(holder);
  },
  unwatch: (holder) => void holders.delete(holder),
};
