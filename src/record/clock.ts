import { shared } from '../support/global.js';
import { nodeProcess } from '../support/process.js';

type Hrtime = NodeJS.HRTime | undefined;

/** Milliseconds since some moment. In Node, `performance` would load a dozen modules for the first record. */
function monotonicNow(hrtime: Hrtime): number {
  if (!hrtime) return performance.now();
  const { 0: seconds, 1: nanos } = hrtime();
  return seconds * 1e3 + nanos / 1e6;
}

// Milliseconds come from the wall clock, so a step shows at once. The monotonic clock only fills in the
// microseconds; `offset` ties it to the wall clock and is pulled back whenever the two disagree.
function createClock(): () => number {
  let offset = 0;
  let millisecond = -1;
  let micros = 0;
  let hrtime: Hrtime;
  return function now() {
    const wall = Date.now();
    if (wall !== millisecond) {
      micros = 0;
      millisecond = wall;
      // Fake timers may come and go, but asking `process` each time costs 5% of a short record.
      hrtime = nodeProcess?.hrtime;
    }
    const monotonic = monotonicNow(hrtime);
    let fraction = monotonic + offset - wall;
    if (fraction < 0 || fraction >= 1) {
      fraction = fraction < 0 ? 0 : 0.999;
      offset = wall + fraction - monotonic;
    }
    micros = Math.max(micros, (fraction * 1000) | 0);
    return Math.floor(wall) * 1000 + micros;
  };
}

/** Microseconds since the Unix epoch. With two clocks in a thread, one's times could run behind the other's. */
export const now = /* @__PURE__ */ shared('clock', createClock);

export const toDate = (timestamp: bigint): Date => new Date(Number(timestamp / 1_000_000n));
