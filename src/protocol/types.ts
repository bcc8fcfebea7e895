import type { LevelLike } from '../record/levels.js';

/**
 * Logs a message. `%name` in it is filled in from the context, and printf letters from the arguments.
 * A function as context is called only if the record will be written. It never throws.
 */
export type LogMethod = (message: unknown, ...context: unknown[]) => void;

/** What `process.logging(name)` gives. Calling it logs at level info. */
export interface Log extends LogMethod {
  /** Logs at level 0: the system is unusable. */
  emerg: LogMethod;
  /** Logs at level 1: someone has to act at once. */
  alert: LogMethod;
  /** Logs at level 2: a critical condition. */
  crit: LogMethod;
  /** Logs at level 3: an operation failed. */
  error: LogMethod;
  /** Logs at level 4: something may be wrong. */
  warn: LogMethod;
  /** Logs at level 5: normal, but significant. */
  notice: LogMethod;
  /** Logs at level 6: normal operation. */
  info: LogMethod;
  /** Logs at level 7: detail for finding a fault. */
  debug: LogMethod;
  /** Whether a call at this level would yield a record. */
  enabled(level: LevelLike): boolean;
  /** A log named `parent:name`, whose records hold `fields`. */
  child(name: string, fields?: object): Log;
  /** A log of the same name, whose records hold `fields`. */
  child(fields: object): Log;
}

export interface ProcessLogging {
  (name: string): Log;
  /** The protocol's version. Where it is missing the provider is only Core, and a `Log` has no members. */
  readonly spec?: string;
}

declare global {
  namespace NodeJS {
    interface Process {
      /** The application's logging provider. Only the application assigns it. */
      logging?: ProcessLogging | undefined;
    }
  }
}
