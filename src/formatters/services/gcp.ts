import { textOf } from '../../record/text.js';
import type { Fields } from '../../support/kinds.js';
import { beside, type Dialect, keys } from './dialect.js';

export const GCP_LEVELS = ['EMERGENCY', 'ALERT', 'CRITICAL', 'ERROR', 'WARNING', 'NOTICE', 'INFO', 'DEBUG'];

const LABELS = 'logging.googleapis.com/labels';
/** Error Reporting knows an error by its stack, or else by this type. */
export const ERROR_EVENT =
  'type.googleapis.com/google.devtools.clouderrorreporting.v1beta1.ReportedErrorEvent';
const FRAME = /\n\s+at /;

/** A label has to be a string. */
const asLabels = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, textOf(value)]));

/** Google Cloud Logging. */
export const gcp: Dialect = {
  time: 'time',
  digits: 6,
  head: (level) => ({ severity: GCP_LEVELS[level] }),
  // Error Reporting looks at `exception` too, and GKE takes `log` for the message.
  reads: keys(`time timestamp timestampSeconds timestampNanos severity log stack_trace exception ${LABELS}`),
  name: { key: LABELS, fields: (logger) => ({ [LABELS]: { logger } }) },
  error: ({ name, message, stack = '', rest }) => ({
    ...(!FRAME.test(stack) && { '@type': ERROR_EVENT }),
    stack_trace: stack || undefined,
    error: { name, message, ...rest },
  }),
  trace({ traceId, spanId, traceFlags }) {
    const project = globalThis.process?.env?.GOOGLE_CLOUD_PROJECT;
    return {
      'logging.googleapis.com/trace': project ? `projects/${project}/traces/${traceId}` : traceId,
      'logging.googleapis.com/spanId': spanId,
      'logging.googleapis.com/trace_sampled': traceFlags && Number.parseInt(traceFlags, 16) % 2 === 1,
    };
  },
  caller: ({ file, line }) => ({ 'logging.googleapis.com/sourceLocation': { file, line: `${line}` } }),
  request: {
    fields: ({ method, path, status, durationMs }) => ({
      httpRequest: {
        requestMethod: method,
        requestUrl: path,
        status,
        latency: `${Math.round(durationMs * 1000) / 1e6}s`,
      },
    }),
    // Google takes `httpRequest` out of the payload, where queries and metrics look for these fields.
    replaces: false,
  },
  merges: [
    { key: LABELS, merge: (ours, theirs) => beside(ours, asLabels(theirs)) },
    // Its keys are fixed, so none can move aside, and the user may know better, such as the whole URL.
    { key: 'httpRequest', merge: (ours, theirs) => ({ ...ours, ...theirs }) },
  ],
};
