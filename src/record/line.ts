import type { Level } from '../generated/log-json.js';
import type { Draft } from './draft.js';
import type { Logger } from './types.js';

// Where all loggers write JSON, a call's values go straight into the bytes of a line, and no record is made.
// The core only passes such a line on. Making and writing it is the business of `loggers/stream/`.

export const LINES = /* @__PURE__ */ Symbol();

export interface Line extends Draft {
  readonly _level: Level;
  message: string;
  [LINES](logger: Logger): unknown;
  /** Lets the next call use its memory. */
  release(): void;
}

/** A logger that can start a line. It does so only if each of the loggers that get this level can take it. */
export interface LineStarter {
  [LINES]?(
    outlets: readonly { logger: Logger; threshold: number }[],
    from: string,
    level: Level,
  ): Line | undefined;
}
