import { shared } from './global.js';
import { attempt } from './kinds.js';
import { nodeProcess } from './process.js';

/** What has to run before a signal ends the process, for which Node emits no `exit`. */
export const lastTasks = (): (() => void)[] => shared('lastTasks', () => []);

export function runLastTasks(): void {
  for (const task of lastTasks().splice(0)) attempt(task);
}

/**
 * Runs `task` when the process exits, by default before the other listeners, since one of them may throw or exit.
 * No later turn comes after that, so the result says whether the end has `begun`.
 */
export function watchExit(task: () => void, first = true): { begun: boolean } {
  // `_exiting` covers a call from another listener of `exit`.
  const exit = { begun: nodeProcess?._exiting === true };
  const listener = () => {
    exit.begun = true;
    task();
  };
  (nodeProcess as Partial<NodeJS.EventEmitter> | undefined)?.[first ? 'prependListener' : 'on']?.(
    'exit',
    listener,
  );
  lastTasks()[first ? 'unshift' : 'push'](listener);
  return exit;
}

export type Exit = ReturnType<typeof watchExit>;
