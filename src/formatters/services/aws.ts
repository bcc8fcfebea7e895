import { type Dialect, keys } from './dialect.js';

const LEVELS = ['FATAL', 'FATAL', 'FATAL', 'ERROR', 'WARN', 'INFO', 'INFO', 'DEBUG'];

/** CloudWatch Logs, with the keys of Lambda's own JSON format. */
export const aws: Dialect = {
  time: 'timestamp',
  digits: 3,
  head: (level, logger) => ({ level: LEVELS[level], logger }),
  reads: keys('timestamp level logger errorType errorMessage stackTrace'),
  error: ({ name, message, stack, rest }) => ({
    errorType: name,
    errorMessage: message,
    stackTrace: stack?.split('\n'),
    error: rest,
  }),
  trace: ({ traceId, spanId, traceFlags }) => ({
    trace_id: traceId,
    span_id: spanId,
    trace_flags: traceFlags,
  }),
};
