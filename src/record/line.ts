import type { Level } from '../generated/log-json.js';
import type { Draft } from './draft.js';
import type { Logger, LogRecord } from './types.js';

// Where all loggers write JSON, a call's values go straight into the bytes of a line, and no record is made.
// The core only passes such a line on. `loggers/encoder/` makes it.

export interface Line extends Draft {
  readonly level: Level;
  message: string;
  /** For a logger that was added while the line was being made. */
  toRecord(): LogRecord;
  /** Lets the next call use its memory. */
  release(): void;
}

/** The short way into a logger, which goes past its `log` and its formatter's `format`. */
export interface LineWriter<Made extends Line = Line> {
  /** Whether both methods are still our own. A subclass, a spy or a patch has to get its records. */
  isUsable(): boolean;
  startLine(from: string, level: Level): Made;
  write(line: Made): void;
}

/** Our own loggers, by identity. A Proxy or a copy would pass on any property, but is not found here. */
export const lineWriters = /* @__PURE__ */ new WeakMap<Logger, LineWriter>();
