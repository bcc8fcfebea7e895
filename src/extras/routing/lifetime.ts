import { type Exit, watchExit } from '../../support/exit.js';
import { nodeProcess } from '../../support/process.js';

const tasks = new Set<() => void>();
let exit: Exit | undefined;

function runTasks(): void {
  // One wrapper's last records may give the next a task. A Set's iterator reaches that too.
  for (const task of tasks) {
    tasks.delete(task);
    task();
  }
}

function watch(): Exit {
  // Comes first where the process ends by itself, while a network logger can still send.
  nodeProcess?.on?.('beforeExit', runTasks);
  globalThis.addEventListener?.('pagehide', runTasks);
  return watchExit(runTasks);
}

/** Runs `task` once when the process or the page ends, or now if it is ending already. */
export function atEnd(task: () => void): void {
  exit ??= watch();
  if (exit.begun) task();
  else tasks.add(task);
}

export const cancelAtEnd = (task: () => void): void => void tasks.delete(task);

export type Timer = ReturnType<typeof setTimeout>;

/** A timer that does not keep the process alive. */
export function later(callback: () => void, delay: number): Timer {
  const timer = setTimeout(callback, delay);
  // A browser's timer is a number.
  timer.unref?.();
  return timer;
}
