// Milliseconds come from the wall clock, so a step shows at once. The monotonic clock only fills in the
// microseconds; `offset` ties it to the wall clock and is pulled back whenever the two disagree.
let offset = 0;
let millisecond = -1;
let micros = 0;

let monotonicNow = () => performance.now();

/** For a platform that has a cheaper way than `performance` to count milliseconds. */
export function useMonotonicClock(clock: () => number): void {
  monotonicNow = clock;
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
