/** A bridge that replaces a console method keeps the real one under this key of its replacement. */
export const ORIGINAL = /* @__PURE__ */ Symbol.for('cologne.original');

export type ConsoleMethod = 'error' | 'warn' | 'info' | 'log' | 'debug';
export type ConsoleLike = Record<ConsoleMethod, (...args: unknown[]) => void>;

/** Prints past any bridge, so that our own output is never captured as a new record. */
export function print(target: ConsoleLike, method: ConsoleMethod, ...args: unknown[]): void {
  const current: ConsoleLike[ConsoleMethod] & { [ORIGINAL]?: ConsoleLike[ConsoleMethod] } = target[method];
  (current[ORIGINAL] ?? current).apply(target, args);
}
