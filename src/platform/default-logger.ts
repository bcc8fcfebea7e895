import { PrettyFormatter } from '../formatters/pretty.js';
import { NodeJsonFormatter } from '../loggers/encoder/json.js';
import { wordComplaint } from '../loggers/stream/complaints.js';
import { StreamLogger } from '../loggers/stream/logger.js';
import { isTerminal } from '../loggers/stream/standard.js';
import { type LineWriter, lineWriters } from '../record/line.js';
import type { Formatter, Logger } from '../record/types.js';
import { isSet } from '../support/environment.js';
import { complaints, type Report } from '../support/report.js';
import { wantedFormat } from './format.js';

function defaultFormatter(): Formatter {
  const format = wantedFormat() ?? (isTerminal('stderr') ? 'pretty' : 'json');
  return format === 'pretty'
    ? new PrettyFormatter()
    : new NodeJsonFormatter({ dialect: format === 'json' ? undefined : format });
}

/** While a default logger writes JSON, our complaints are JSON too. */
function wordComplaints(isDefaultInUse: boolean): void {
  complaints().toLine = (words, from) => {
    // Before any line is written, a program counts as one that logs if it has installed a provider, or that complains.
    const formatter = isDefaultInUse && (process.logging || from === 'provider') && defaultFormatter();
    return wordComplaint(words, formatter instanceof NodeJsonFormatter ? formatter : undefined);
  };
}

/** Node's logger for an application that has set none. It touches stderr only when the first record comes. */
export function defaultLogger(): Logger {
  let opened: { logger: StreamLogger; lines: LineWriter | undefined } | undefined;
  let report: Report;
  const open = () => {
    const logger = new StreamLogger({ stream: 'stderr', formatter: defaultFormatter() });
    logger.attach(report);
    opened = { logger, lines: lineWriters.get(logger) };
    // The code that logs first may go on to read a `.env` file.
    if (!isSet('COLOGNE_FORMAT'))
      void Promise.resolve().then(() => isSet('COLOGNE_FORMAT') && opened && open());
    return opened;
  };
  const logger: Logger = {
    attach(given) {
      report = given;
      wordComplaints(true);
    },
    close() {
      opened = undefined;
      wordComplaints(false);
    },
    log: (record) => (opened ?? open()).logger.log(record),
  };
  const lines = () => (opened ?? open()).lines;
  lineWriters.set(logger, {
    isUsable: () => lines()?.isUsable() ?? false,
    startLine: (from, level) => (lines() as LineWriter).startLine(from, level),
    write: (line) => lines()?.write(line),
  });
  return logger;
}
