import { ORIGINAL } from './global.js';
export type ConsoleMethod = 'error' | 'warn' | 'info' | 'log' | 'debug';
export type ConsoleLike = Record<ConsoleMethod, (...args: unknown[]) => void>;

/** Prints past any bridge, so that our own output is never captured as a new record. */
export function print(target: ConsoleLike, method: ConsoleMethod, ...args: unknown[]): void {
  const current: ConsoleLike[ConsoleMethod] & { [ORIGINAL]?: ConsoleLike[ConsoleMethod] } = target[method];
  (current[ORIGINAL] ?? current).apply(target, args);
}
