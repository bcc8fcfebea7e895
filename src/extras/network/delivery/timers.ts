// Taken now, so that fake timers in a user's tests do not hold records back.
const start = setTimeout;
const stop = clearTimeout;

export type Cancel = () => void;

/** Calls back later. Only a timer that `holds` keeps the process alive. */
export function later(milliseconds: number, callback: () => void, holds = false): Cancel {
  const timer = start(callback, milliseconds);
  if (!holds) timer.unref?.();
  return () => stop(timer);
}

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => later(milliseconds, resolve));

/** Rejects just after the signal, for a race against work that may never end, or may end with a last word. */
export const aborted = (signal: AbortSignal): Promise<never> =>
  new Promise((_, reject) => signal.addEventListener('abort', () => later(0, () => reject(signal.reason))));
