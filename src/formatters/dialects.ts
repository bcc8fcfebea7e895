import { KEYWORDS } from '../generated/constants.js';
import type { CallerHeader, Level } from '../generated/log-json.js';
import { type ErrorFields, isErrorFields } from '../record/text.js';
import { type Trace, traceOf } from '../record/trace.js';
import type { Fields } from '../support/kinds.js';
import { type Check, check, isObject } from '../support/options.js';

/** Where a log service looks for the time, the level, the name, an error and the ids of a trace. */
export interface Dialect {
  time: string;
  /** How many digits of a second it reads. */
  digits: 3 | 6;
  head(level: Level, name: string): Fields;
  /** Keys that it would take for one of those, whether or not a line has ours. */
  reads: ReadonlySet<string>;
  error(error: ErrorFields): Fields;
  trace(trace: Trace): Fields;
  caller?(caller: CallerHeader): Fields;
}

const GOOGLE = 'logging.googleapis.com/';
export const GCP_LEVELS = ['EMERGENCY', 'ALERT', 'CRITICAL', 'ERROR', 'WARNING', 'NOTICE', 'INFO', 'DEBUG'];
const AWS_LEVELS = ['FATAL', 'FATAL', 'FATAL', 'ERROR', 'WARN', 'INFO', 'INFO', 'DEBUG'];

const keys = (list: string) => new Set(list.split(' '));
const unlessEmpty = (fields: Fields) => (Object.keys(fields).length > 0 ? fields : undefined);

export const DIALECTS = {
  gcp: {
    time: 'time',
    digits: 6,
    head: (level, logger) => ({ severity: GCP_LEVELS[level], [`${GOOGLE}labels`]: { logger } }),
    // Error Reporting looks at `exception` too, and GKE takes `log` for the message.
    reads: keys(
      `time timestamp timestampSeconds timestampNanos severity log stack_trace exception ${GOOGLE}labels`,
    ),
    error: ({ stack, ...error }) => ({ stack_trace: stack, error }),
    trace({ traceId, spanId, traceFlags }) {
      const project = globalThis.process?.env?.GOOGLE_CLOUD_PROJECT;
      return {
        [`${GOOGLE}trace`]: project ? `projects/${project}/traces/${traceId}` : traceId,
        [`${GOOGLE}spanId`]: spanId,
        [`${GOOGLE}trace_sampled`]: traceFlags && Number.parseInt(traceFlags, 16) % 2 === 1,
      };
    },
    caller: ({ file, line }) => ({ [`${GOOGLE}sourceLocation`]: { file, line: `${line}` } }),
  },
  aws: {
    time: 'timestamp',
    digits: 3,
    head: (level, logger) => ({ level: AWS_LEVELS[level], logger }),
    reads: keys('timestamp level logger errorType errorMessage stackTrace'),
    error: ({ name, message, stack, ...rest }) => ({
      errorType: name,
      errorMessage: message,
      stackTrace: stack.split('\n'),
      error: unlessEmpty(rest),
    }),
    trace: ({ traceId, spanId, traceFlags }) => ({
      trace_id: traceId,
      span_id: spanId,
      trace_flags: traceFlags,
    }),
  },
  datadog: {
    time: 'timestamp',
    digits: 3,
    head: (level, name) => ({ status: KEYWORDS[level], logger: { name } }),
    // For each of date, status and message, it takes the first that it finds of several keys.
    reads: keys(
      'timestamp @timestamp Timestamp eventTime date published_date syslog.timestamp status severity level syslog.severity msg log logger logger.name',
    ),
    error: ({ name, ...rest }) => ({
      error: { ...rest, ...('kind' in rest && { kind_: rest.kind }), kind: name },
    }),
    // As Datadog's own tracer writes them: the trace in hex, and the span in decimal.
    trace: ({ traceId, spanId }) => ({
      dd: { trace_id: traceId, span_id: spanId && `${BigInt(`0x${spanId}`)}` },
    }),
  },
  ecs: {
    time: '@timestamp',
    digits: 3,
    head: (level, name) => ({ 'log.level': KEYWORDS[level], 'log.logger': name, 'ecs.version': '8.11.0' }),
    // Elasticsearch refuses a document with a text where an object belongs, or with one of its own keys.
    reads: keys(
      '@timestamp log log.level log.logger ecs ecs.version error trace span _id _index _source _type _routing _version',
    ),
    error: ({ name, stack, ...rest }) => ({
      error: { ...rest, ...('type' in rest && { type_: rest.type }), type: name, stack_trace: stack },
    }),
    trace: ({ traceId, spanId }) => ({ 'trace.id': traceId, 'span.id': spanId }),
    caller: ({ file, line }) => ({ 'log.origin.file.name': file, 'log.origin.file.line': line }),
  },
} satisfies Record<string, Dialect>;

export type DialectName = keyof typeof DIALECTS;

export interface JsonOptions {
  /** Writes the header as this service reads it, in place of the record's JSON form. */
  dialect?: DialectName | undefined;
}

export const DIALECT: Check = [
  (value) => Object.keys(DIALECTS).includes(value as string),
  'gcp, aws, datadog or ecs',
];

/** The dialect that the options of `Formatters.Json` ask for. Other options are a subclass's, and are passed over. */
export function dialectOf(options: JsonOptions | undefined): Dialect | undefined {
  const name = options?.dialect;
  if (name !== undefined) check('option "dialect" of Formatters.Json', name, DIALECT);
  return name && DIALECTS[name];
}

/** What a dialect makes of the fields that it knows, and the keys of those. `get` reads a record's field. */
export function translate(dialect: Dialect, get: (key: string) => unknown): { own: Fields; moved: string[] } {
  const own: Fields = {};
  const moved: string[] = [];
  const error = get('error');
  const trace = traceOf(get);
  const caller = get('_caller');
  if (isErrorFields(error) && moved.push('error')) Object.assign(own, dialect.error(error));
  if (trace && moved.push(...Object.keys(trace))) Object.assign(own, dialect.trace(trace));
  if (dialect.caller && isObject(caller) && moved.push('_caller'))
    Object.assign(own, dialect.caller(caller as never));
  return { own, moved };
}

/** The key for a field of the user's: its own, or with `_` appended where the service would misread it. */
export function keyIn(dialect: Dialect, own: Fields, key: string, get: (key: string) => unknown): string {
  if (!dialect.reads.has(key) && !Object.hasOwn(own, key)) return key;
  let free = `${key}_`;
  while (get(free) !== undefined) free += '_';
  return free;
}
