/**
 * Runs `task` when the process exits, by default before the other listeners, since one of them may throw or exit.
 * No later turn comes after that, so the result says whether the end has `begun`.
 */
export function watchExit(task: () => void, first = true): { begun: boolean } {
  const host = globalThis.process as (Partial<NodeJS.EventEmitter> & { _exiting?: boolean }) | undefined;
  // `_exiting` covers a call from another listener of `exit`.
  const exit = { begun: host?._exiting === true };
  host?.[first ? 'prependListener' : 'on']?.('exit', () => {
    exit.begun = true;
    task();
  });
  return exit;
}

export type Exit = ReturnType<typeof watchExit>;
