import { AsyncLocalStorage } from 'node:async_hooks';
import type { Host } from '../core/provider.js';
import { logrefFormatter } from '../formatters/drawing.js';
import { PrettyFormatter } from '../formatters/pretty.js';
import { NodeConsoleLogger } from '../loggers/console/node.js';
import { FileLogger } from '../loggers/file/logger.js';
import { MemoryLogger } from '../loggers/memory.js';
import { wordComplaint } from '../loggers/stream/complaints.js';
import { NodeJsonFormatter } from '../loggers/stream/json.js';
import { JsonLine, TAKER } from '../loggers/stream/line.js';
import { StreamLogger } from '../loggers/stream/logger.js';
import { isTerminal } from '../loggers/stream/standard.js';
import { useMonotonicClock } from '../record/clock.js';
import { LINES } from '../record/line.js';
import type { Formatter, Logger, LogRecord } from '../record/types.js';
import { shared } from '../support/global.js';
import type { Report } from '../support/report.js';
import { type Assembled, assemble } from './assemble.js';
import { wantedFormat } from './format.js';

// `performance` would load a dozen modules for the first record.
const { hrtime } = process;
useMonotonicClock(() => {
  const time = hrtime();
  return time[0] * 1e3 + time[1] / 1e6;
});

function defaultFormatter(): Formatter {
  const format = wantedFormat() ?? (isTerminal('stderr') ? 'pretty' : 'json');
  return format === 'pretty'
    ? new PrettyFormatter()
    : new NodeJsonFormatter({ dialect: format === 'json' ? undefined : format });
}

/** Whether the provider that was made or configured last still writes through its default logger. */
let isUnconfigured = true;

shared('complaint', () => (words: string) => {
  // Before any line is written, a program counts as one that logs if it has installed a provider, or that complains.
  const willLog = process.logging || /COLOGNE_|logging failed/.test(words);
  const formatter = isUnconfigured && willLog && defaultFormatter();
  return wordComplaint(words, formatter instanceof NodeJsonFormatter ? formatter : undefined);
});

/** Touches stderr only when the first record comes: most applications set a logger before then. */
function defaultLogger(): Logger {
  let logger: StreamLogger | undefined;
  let report: Report;
  const open = () => {
    logger = new StreamLogger({ stream: 'stderr', formatter: defaultFormatter() });
    logger.attach(report);
    return logger;
  };
  return {
    attach(given: Report) {
      report = given;
      isUnconfigured = true;
    },
    close() {
      isUnconfigured = false;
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
