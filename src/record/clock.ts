// Milliseconds come from the wall clock, so a step shows at once. The monotonic clock only fills in the
// microseconds; `offset` ties it to the wall clock and is pulled back whenever the two disagree.
let offset = 0;
let millisecond = -1;
let millisecondNanos = 0n;
let millisecondText = '';
let micros = 0;
let latest = -1n;
// The last six digits of a timestamp, for each microsecond. Looking them up is cheaper than making them.
const nanosOf: bigint[] = new Array(1000);
const tails: string[] = new Array(1000);

// In Node, `performance` would load a dozen modules for the first record.
const hrtime = globalThis.process?.hrtime;
function monotonicNow(): number {
  if (!hrtime) return performance.now();
  const time = hrtime();
  return time[0] * 1e3 + time[1] / 1e6;
}

export function now(): bigint {
  const wall = Date.now();
  const monotonic = monotonicNow();
  if (wall !== millisecond) {
    millisecondNanos = BigInt(Math.floor(wall)) * 1_000_000n;
    millisecondText = `${Math.floor(wall)}`;
    millisecond = wall;
    micros = -1;
  }
  let fraction = monotonic + offset - wall;
  if (fraction < 0 || fraction >= 1) {
    fraction = fraction < 0 ? 0 : 0.999;
    offset = wall + fraction - monotonic;
  }
  if (fraction * 1000 >= micros + 1) {
    micros = (fraction * 1000) | 0;
    nanosOf[micros] ??= BigInt(micros * 1000);
    latest = millisecondNanos + (nanosOf[micros] as bigint);
  }
  return latest;
}

/** The digits of a timestamp. Those of the latest one are at hand, which saves `BigInt#toString`. */
export function timestampText(timestamp: bigint): string {
  if (timestamp !== latest || millisecond < 1) return `${BigInt(timestamp)}`;
  tails[micros] ??= `${micros * 1000}`.padStart(6, '0');
  return millisecondText + tails[micros];
}

export const toDate = (timestamp: bigint): Date => new Date(Number(timestamp / 1_000_000n));
