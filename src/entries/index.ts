import { type Assembled, assemble } from '../assemble.js';
import type { Cologne as CologneClass } from '../core/cologne.js';
import { MemoryLogger } from '../loggers/memory.js';
import { NodeConsoleLogger } from '../node/console.js';
import { FileLogger } from '../node/file.js';
import { nodeHost } from '../node/host.js';
import { StreamLogger } from '../node/stream.js';

export type { Provider } from '../core/provider.js';
export type { Options } from '../core/settings.js';
export type { Level, LogJson } from '../generated/log-json.js';
export type { Log, LogMethod } from '../protocol.js';
export type { LevelLike } from '../record/levels.js';
export type { Formatter, Logger, LogRecord } from '../record/types.js';

const loggers = { Console: NodeConsoleLogger, Stream: StreamLogger, File: FileLogger, Memory: MemoryLogger };

export type CologneModule = Assembled<typeof loggers>;
export type Cologne = CologneClass;

const cologne: CologneModule = assemble(nodeHost, loggers, 'node');

export default cologne;
export const { Cologne, Loggers, Formatters, spec, create, configure, addLogger, removeLogger, setLevel } =
  cologne;
export const { stdout, stderr, withContext, log, flush, close } = cologne;
