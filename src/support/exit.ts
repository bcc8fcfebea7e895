import { nodeProcess } from './process.js';
/**
 * Runs `task` when the process exits, by default before the other listeners, since one of them may throw or exit.
 * No later turn comes after that, so the result says whether the end has `begun`.
 */
export function watchExit(task: () => void, first = true): { begun: boolean } {
  // `_exiting` covers a call from another listener of `exit`.
  const exit = { begun: nodeProcess?._exiting === true };
  (nodeProcess as Partial<NodeJS.EventEmitter> | undefined)?.[first ? 'prependListener' : 'on']?.(
    'exit',
    () => {
      exit.begun = true;
      task();
    },
  );
  return exit;
}

export type Exit = ReturnType<typeof watchExit>;
