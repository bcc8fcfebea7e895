export type { Level, LogJson } from '../generated/log-json.js';
export type { Log, LogMethod, ProcessLogging } from '../protocol/types.js';
export type { LevelLike } from '../record/levels.js';
export type { Formatter, Logger, LogRecord } from '../record/types.js';
