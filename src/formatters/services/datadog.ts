import { KEYWORDS } from '../../generated/constants.js';
import { beside, type Dialect, keys } from './dialect.js';

/** Datadog. A field `service`, `host` or `ddsource` stays, since it is how a user tells Datadog those. */
export const datadog: Dialect = {
  time: 'timestamp',
  digits: 3,
  head: (level, name) => ({ status: KEYWORDS[level], logger: { name } }),
  // Its preprocessing has several keys for each of the date, the status and the message.
  reads: keys(`
    timestamp @timestamp Timestamp eventTime date published_date syslog.timestamp
    status severity level syslog.severity
    msg log
    logger logger.name`),
  error: ({ name, message, stack, rest = {} }) => ({
    error: beside({ kind: name, message, stack }, rest),
  }),
  // As Datadog's own tracer writes them: the trace in hex, and the span in decimal.
  trace: ({ traceId, spanId }) => ({
    dd: { trace_id: traceId, span_id: spanId && `${BigInt(`0x${spanId}`)}` },
  }),
  merges: [{ key: 'dd', merge: beside }],
};
