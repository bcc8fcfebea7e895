const tasks = new Set<() => void>();
let watching = false;
let exiting = false;

function runTasks(): void {
  // One wrapper's last records may give the next a task. A Set's iterator reaches that too.
  for (const task of tasks) {
    tasks.delete(task);
    task();
  }
}

function watch(): void {
  watching = true;
  const host = globalThis.process as (Partial<NodeJS.Process> & { _exiting?: boolean }) | undefined;
  exiting = host?._exiting === true;
  // Comes first where the process ends by itself, while a network logger can still send.
  host?.on?.('beforeExit', runTasks);
  host?.prependListener?.('exit', () => {
    exiting = true;
    runTasks();
  });
  globalThis.addEventListener?.('pagehide', runTasks);
}

/** Runs `task` once when the process or the page ends, or now if it is ending already. */
export function atEnd(task: () => void): void {
  if (!watching) watch();
  if (exiting) task();
  else tasks.add(task);
}

export const cancelAtEnd = (task: () => void): void => void tasks.delete(task);

export type Timer = ReturnType<typeof setTimeout>;

export const MAX_DELAY = 2 ** 31 - 1;

/** A timer that does not keep the process alive. */
export function later(callback: () => void, delay: number): Timer {
  const timer = setTimeout(callback, delay);
  // A browser's timer is a number.
  timer.unref?.();
  return timer;
}
