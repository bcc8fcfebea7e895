import { AsyncLocalStorage } from 'node:async_hooks';
import type { Host } from '../core/provider.js';
import { logrefFormatter } from '../formatters/drawing.js';
import { NodeConsoleLogger } from '../loggers/console/node.js';
import { NodeJsonFormatter } from '../loggers/encoder/json.js';
import { FileLogger } from '../loggers/file/logger.js';
import { MemoryLogger } from '../loggers/memory.js';
import { StreamLogger } from '../loggers/stream/logger.js';
import { type Assembled, assemble } from './assemble.js';
import { defaultLogger } from './default-logger.js';

const host: Host = {
  createStorage: () => new AsyncLocalStorage(),
  defaultLogger,
  standardLogger(stream) {
    let logger: StreamLogger | undefined;
    let isSync = true;
    return (sync = isSync) => {
      if (logger && sync === isSync) return logger;
      void logger?.flush();
      isSync = sync;
      logger = new StreamLogger({ stream, sync, formatter: logrefFormatter });
      return logger;
    };
  },
};

const loggers = {
  /** Prints through the console's method for each level. */
  Console: NodeConsoleLogger,
  /** Writes lines to stdout, stderr or any writable stream. */
  Stream: StreamLogger,
  /** Appends lines to a file, and can rotate it. */
  File: FileLogger,
  /** Keeps the latest records in memory. */
  Memory: MemoryLogger,
};

export type CologneModule = Assembled<typeof loggers, typeof NodeJsonFormatter>;

export const cologne: CologneModule = assemble('node', host, loggers, NodeJsonFormatter);
