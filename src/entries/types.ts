// The file that `cologne types` writes adds overloads to `Provider` and `ProcessLogging`. It does that through this
// entry, because `require('cologne')` is a function, whose types cannot be merged into.
export type { Provider } from '../core/provider.js';
export type { Level, LogJson } from '../generated/log-json.js';
export type { ContractLog } from '../protocol/contract-log.js';
export type { Log, LogMethod, ProcessLogging } from '../protocol/types.js';
export type { LevelLike } from '../record/levels.js';
export type { Formatter, Logger, LogRecord } from '../record/types.js';
