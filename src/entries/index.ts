import type { Cologne as CologneClass } from '../core/cologne.js';
import { cologne } from '../platform/node.js';

export type { CurrentProvider, Provider } from '../core/provider.js';
export type { Options } from '../core/settings.js';
export type { Level, LogJson } from '../generated/log-json.js';
export type { CologneModule } from '../platform/node.js';
export type { CologneLog } from '../protocol/cologne-log.js';
export type { Log, LogMethod } from '../protocol/types.js';
export type { LevelLike } from '../record/levels.js';
export type { Formatter, Logger, LogRecord } from '../record/types.js';

export type Cologne = CologneClass;

export default cologne;
export const { Cologne, Loggers, Formatters, spec, create, configure, addLogger, removeLogger, setLevel } =
  cologne;
export const { stdout, stderr, withContext, withLevel, withoutContext, log, flush, close } = cologne;
