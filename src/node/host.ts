import { AsyncLocalStorage } from 'node:async_hooks';
import { fromEnvironment, type Host } from '../core/provider.js';
import { logrefFormatter } from '../formatters/drawing.js';
import { PrettyFormatter } from '../formatters/pretty.js';
import type { Logger } from '../record/types.js';
import { refuse } from '../support/options.js';
import type { Report } from '../support/report.js';
import { isTerminal } from './standard-stream.js';
import { StreamLogger } from './stream.js';

const parseFormat = (value: string, name: string) =>
  /^(json|pretty)$/i.test(value) ? value.toLowerCase() : refuse(name, 'json or pretty', value);

/** Touches stderr only when the first record comes: most applications set a logger before then. */
function defaultLogger(): Logger {
  let logger: StreamLogger | undefined;
  let report: Report;
  return {
    attach(given) {
      report = given;
    },
    log(record) {
      if (!logger) {
        const format = fromEnvironment('COLOGNE_FORMAT', parseFormat);
        const pretty = format ? format === 'pretty' : isTerminal('stderr');
        logger = new StreamLogger({
          stream: 'stderr',
          formatter: pretty ? new PrettyFormatter() : undefined,
        });
        logger.attach(report);
      }
      logger.log(record);
    },
  };
}

export const nodeHost: Host = {
  createStorage: () => new AsyncLocalStorage(),
  defaultLogger,
  standardLogger: (stream, sync) => new StreamLogger({ stream, sync, formatter: logrefFormatter }),
};
