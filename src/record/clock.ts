import { nodeProcess } from '../support/process.js';

// Milliseconds come from the wall clock, so a step shows at once. The monotonic clock only fills in the
// microseconds; `offset` ties it to the wall clock and is pulled back whenever the two disagree.
let offset = 0;
let millisecond = -1;
let micros = 0;

// In Node, `performance` would load a dozen modules for the first record.
const hrtime = nodeProcess?.hrtime;
function monotonicNow(): number {
  if (!hrtime) return performance.now();
  const time = hrtime();
  return time[0] * 1e3 + time[1] / 1e6;
}

/** Microseconds since the Unix epoch. */
export function now(): number {
  const wall = Date.now();
  const monotonic = monotonicNow();
  if (wall !== millisecond) {
    micros = 0;
    millisecond = wall;
  }
  let fraction = monotonic + offset - wall;
  if (fraction < 0 || fraction >= 1) {
    fraction = fraction < 0 ? 0 : 0.999;
    offset = wall + fraction - monotonic;
  }
  micros = Math.max(micros, (fraction * 1000) | 0);
  return Math.floor(wall) * 1000 + micros;
}

export const toDate = (timestamp: bigint): Date => new Date(Number(timestamp / 1_000_000n));
