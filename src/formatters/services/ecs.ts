import { KEYWORDS } from '../../generated/constants.js';
import { isString } from '../../support/options.js';
import { beside, type Dialect, keys } from './dialect.js';
import {
  leadsThroughScalar,
  misfits,
  OBJECTS,
  SCALARS,
  withFittingMembers,
  withoutDots,
} from './ecs-schema.js';

/** Keys that no field of the user's may have: those of our header, and Elasticsearch's own. */
const TAKEN = keys(`
  @timestamp log log.level log.logger ecs ecs.version trace span
  _id _index _source _type _routing _version`);

const isUuid = (value: unknown) => isString(value) && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(value);

/** ECS's names for the fields of `processFields` and for a request's id, each with a test of the value. */
export const ECS_NAMES: ReadonlyMap<string, { key: string; fits(value: unknown): boolean }> = new Map([
  ['host', { key: 'host.hostname', fits: isString }],
  ['pid', { key: 'process.pid', fits: Number.isSafeInteger }],
  ['version', { key: 'service.version', fits: isString }],
  ['_id', { key: 'event.id', fits: isUuid }],
  ['requestId', { key: 'http.request.id', fits: isString }],
]);

// `message` is no field, and `cologne convert` must not take a record's own `message_` for one that moved aside.
const READS = new Set(
  [...TAKEN, ...OBJECTS, ...SCALARS, ...ECS_NAMES.keys()].filter((key) => key !== 'message'),
);

/** The Elastic Common Schema. */
export const ecs: Dialect = {
  time: '@timestamp',
  digits: 3,
  head: (level, name) => ({ 'log.level': KEYWORDS[level], 'log.logger': name, 'ecs.version': '8.11.0' }),
  reads: READS,
  error: ({ name, message, stack, rest = {} }) => ({
    error: withFittingMembers('error', beside({ type: name, message, stack_trace: stack }, rest)),
  }),
  trace: ({ traceId, spanId }) => ({ 'trace.id': traceId, 'span.id': spanId }),
  caller: ({ file, line }) => ({ 'log.origin.file.name': file, 'log.origin.file.line': line }),
  request: {
    fields: ({ method, path, status, durationMs }) => ({
      'http.request.method': method,
      'url.path': path,
      'http.response.status_code': status,
      // In nanoseconds.
      'event.duration': Math.round(durationMs * 1e6),
    }),
    replaces: true,
  },
  conform(key, get, aside) {
    if (key.includes('.') && leadsThroughScalar(key, get))
      return { key: aside(withoutDots(key)), value: get(key) };
    const value = get(key);
    const name = ECS_NAMES.get(key);
    if (name?.fits(value) && get(name.key) === undefined) return { key: name.key, value };
    if (TAKEN.has(key) || misfits(key, value)) return { key: aside(key), value };
    const fitted = withFittingMembers(key, value);
    return fitted === value ? undefined : { key, value: fitted };
  },
};
