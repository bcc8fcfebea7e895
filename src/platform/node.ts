import { AsyncLocalStorage } from 'node:async_hooks';
import type { Host } from '../core/provider.js';
import { logrefFormatter } from '../formatters/drawing.js';
import { PrettyFormatter } from '../formatters/pretty.js';
import { NodeConsoleLogger } from '../loggers/console/node.js';
import { FileLogger } from '../loggers/file/logger.js';
import { MemoryLogger } from '../loggers/memory.js';
import { NodeJsonFormatter } from '../loggers/stream/json.js';
import { JsonLine, TAKER } from '../loggers/stream/line.js';
import { StreamLogger } from '../loggers/stream/logger.js';
import { isTerminal } from '../loggers/stream/standard.js';
import { LINES } from '../record/line.js';
import type { Logger, LogRecord } from '../record/types.js';
import { fromEnvironment } from '../support/environment.js';
import { refuse } from '../support/options.js';
import type { Report } from '../support/report.js';
import { type Assembled, assemble } from './assemble.js';

const parseFormat = (value: string, name: string) =>
  /^(json|pretty)$/i.test(value) ? value.toLowerCase() : refuse(name, 'json or pretty', value);

/** Touches stderr only when the first record comes: most applications set a logger before then. */
function defaultLogger(): Logger {
  let logger: StreamLogger | undefined;
  let report: Report;
  const open = () => {
    const format = fromEnvironment('COLOGNE_FORMAT', parseFormat);
    const pretty = format ? format === 'pretty' : isTerminal('stderr');
    logger = new StreamLogger({ stream: 'stderr', formatter: pretty ? new PrettyFormatter() : undefined });
    logger.attach(report);
    return logger;
  };
  return {
    attach(given: Report) {
      report = given;
    },
    log: (record: LogRecord) => (logger ?? open()).log(record),
    [LINES]: JsonLine.forCall,
    get [TAKER]() {
      return (logger ?? open())[TAKER];
    },
  } as Logger;
}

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

const loggers = { Console: NodeConsoleLogger, Stream: StreamLogger, File: FileLogger, Memory: MemoryLogger };

export type CologneModule = Assembled<typeof loggers, typeof NodeJsonFormatter>;

export const cologne: CologneModule = assemble('node', host, loggers, NodeJsonFormatter);
