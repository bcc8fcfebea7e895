import { nodeProcess } from './process.js';

export type Cancel = () => void;

type Timers = Pick<typeof globalThis, 'setTimeout' | 'clearTimeout'>;

/** The fake timers of Jest, Vitest and Sinon keep those that they replace on their clock. */
interface Fake {
  clock?: { _setTimeout: Timers['setTimeout']; _clearTimeout: Timers['clearTimeout'] };
}

/** Whether a timer function is Node's own. The mock of `node:test` lacks the mark that Node gives its own. */
export const isNodes = (timer: object): boolean =>
  Symbol.for('nodejs.util.promisify.custom') in timer && !(timer as Fake).clock;

let kept: Timers | undefined;

/** The timers behind any fake ones, so that a user's tests do not hold records back. */
function realTimers(): Timers {
  if (kept) return kept;
  const { clock } = setTimeout as Fake;
  const timers = {
    setTimeout: clock?._setTimeout ?? setTimeout,
    clearTimeout: clock?._clearTimeout ?? clearTimeout,
  };
  // The mock of `node:test` leaves no way to the real one, so it serves only while it lasts.
  if (!nodeProcess || isNodes(timers.setTimeout)) kept = timers;
  return timers;
}

// Timers that are real now may be fake by the first record.
if (globalThis.setTimeout !== undefined) realTimers();

interface TimerOptions {
  /** Whether the timer keeps the process alive. Default false. */
  holds?: boolean;
  /** Whether a test's fake timers drive it, as suits a time that shows in the records. Default false. */
  fakeable?: boolean;
}

export function later(milliseconds: number, callback: () => void, options: TimerOptions = {}): Cancel {
  const { setTimeout, clearTimeout } = options.fakeable ? globalThis : realTimers();
  const timer = setTimeout(callback, milliseconds);
  // A browser's timer is a number.
  if (!options.holds) timer.unref?.();
  return () => clearTimeout(timer);
}

export const pause = (milliseconds: number, options?: TimerOptions): Promise<void> =>
  new Promise((resolve) => later(milliseconds, resolve, options));
