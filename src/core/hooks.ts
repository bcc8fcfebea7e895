import type { Logger } from '../record/types.js';

// What a provider offers to our own entries and to nobody else. The symbols are global, because every entry is a
// bundle of its own.

export const DELIVERING = /* @__PURE__ */ Symbol.for('cologne.delivering');
export const TAP = /* @__PURE__ */ Symbol.for('cologne.tap');

export interface Hooks {
  /** Whether the provider's loggers are running right now. */
  [DELIVERING](): boolean;
  /** Gives a logger every record, until the function that it returns is called. */
  [TAP](logger: Logger): () => void;
}
