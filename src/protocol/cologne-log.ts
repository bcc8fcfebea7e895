import type { Alias, LevelLike } from '../record/levels.js';
import type { Log, LogMethod } from './types.js';

/** A log of Cologne's own or of the facade. It has two names more than the protocol promises. */
export interface CologneLog extends Log {
  /** Another name for `crit`. */
  fatal: LogMethod;
  /** Another name for `debug`. */
  trace: LogMethod;
  enabled(level: LevelLike | Alias): boolean;
  child(name: string, fields?: object): CologneLog;
  child(fields: object): CologneLog;
}
