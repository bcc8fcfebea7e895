import type { Cologne as CologneClass } from '../core/cologne.js';
import { type CologneModule, cologne } from '../platform/node.js';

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
export const { Cologne, Loggers, Formatters, spec } = cologne;
// With these types, an editor shows each method's own doc comment.
export const create: CologneModule['create'] = cologne.create;
export const configure: CologneModule['configure'] = cologne.configure;
export const addLogger: CologneModule['addLogger'] = cologne.addLogger;
export const removeLogger: CologneModule['removeLogger'] = cologne.removeLogger;
export const setLevel: CologneModule['setLevel'] = cologne.setLevel;
export const stdout: CologneModule['stdout'] = cologne.stdout;
export const stderr: CologneModule['stderr'] = cologne.stderr;
export const withContext: CologneModule['withContext'] = cologne.withContext;
export const withLevel: CologneModule['withLevel'] = cologne.withLevel;
export const withoutContext: CologneModule['withoutContext'] = cologne.withoutContext;
export const log: CologneModule['log'] = cologne.log;
export const flush: CologneModule['flush'] = cologne.flush;
export const close: CologneModule['close'] = cologne.close;
