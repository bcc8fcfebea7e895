import { DIALECTS, type DialectName, GCP_LEVELS } from '../../../formatters/dialects.js';
import { ECS_NAMES } from '../../../formatters/services/ecs.js';
import { ERROR_EVENT } from '../../../formatters/services/gcp.js';
import { toLevel } from '../../../record/levels.js';
import type { LogRecord } from '../../../record/types.js';
import { type Fields, isPlain } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import { GOOGLE } from '../read/envelopes.js';
import { assemble, giveUp, type TimeReader } from './assemble.js';

/** Takes a field, or with `inner` a field of that one, out of the line. */
type Take = (key: string, inner?: string) => unknown;

const hex = (decimal: unknown) =>
  isString(decimal) && /^\d{1,20}$/.test(decimal) ? BigInt(decimal).toString(16).padStart(16, '0') : decimal;
const joined = (lines: unknown) => (Array.isArray(lines) ? lines.join('\n') : lines);

/** The way back from each dialect: the key of the level, the name, and what else it had moved. */
const READERS: Record<
  DialectName,
  (take: Take, line: Fields) => { level: string; from: unknown; error: Fields; trace: Fields; more?: Fields }
> = {
  gcp(take, line) {
    if (line['@type'] === ERROR_EVENT && isPlain(line.error)) take('@type');
    const [trace, sampled] = [take(`${GOOGLE}trace`), take(`${GOOGLE}trace_sampled`)];
    return {
      level: 'severity',
      from: take(`${GOOGLE}labels`, 'logger'),
      error: { stack: take('stack_trace') },
      trace: {
        traceId: isString(trace) ? trace.split('/').at(-1) : trace,
        spanId: take(`${GOOGLE}spanId`),
        traceFlags: sampled === undefined ? undefined : sampled ? '01' : '00',
      },
    };
  },
  aws: (take) => ({
    level: 'level',
    from: take('logger'),
    error: { name: take('errorType'), message: take('errorMessage'), stack: joined(take('stackTrace')) },
    trace: { traceId: take('trace_id'), spanId: take('span_id'), traceFlags: take('trace_flags') },
  }),
  datadog: (take) => ({
    level: 'status',
    from: take('logger', 'name'),
    error: { name: take('error', 'kind') },
    trace: { traceId: take('dd', 'trace_id'), spanId: hex(take('dd', 'span_id')) },
  }),
  ecs(take, line) {
    take('ecs.version');
    const more: Fields = {};
    const restore = (key: string, from: string) => {
      if (!(key in line)) more[key] = take(from);
    };
    for (const [key, name] of ECS_NAMES) if (name.fits(line[name.key])) restore(key, name.key);
    const nanos = line['event.duration'];
    if ('url.path' in line && typeof nanos === 'number' && !('durationMs' in line)) {
      restore('method', 'http.request.method');
      restore('path', 'url.path');
      restore('status', 'http.response.status_code');
      take('event.duration');
      more.durationMs = nanos / 1e6;
    }
    return {
      more,
      level: 'log.level',
      from: take('log.logger'),
      error: { name: take('error', 'type'), stack: take('error', 'stack_trace') },
      trace: { traceId: take('trace.id'), spanId: take('span.id') },
    };
  },
};

const given = (fields: Fields) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

export function fromDialect(source: Fields, name: DialectName, timeOf: TimeReader): LogRecord {
  const fields = { ...source };
  const take: Take = (key, inner) => {
    const value = fields[key];
    if (!inner) {
      delete fields[key];
      return value;
    }
    if (!isPlain(value) || !(inner in value)) return undefined;
    const { [inner]: taken, ...rest } = value;
    if (Object.keys(rest).length > 0) fields[key] = rest;
    else delete fields[key];
    return taken;
  };
  const { level: levelKey, from, error, trace, more } = READERS[name](take, source);
  const label = take(levelKey);
  const { time, reads } = DIALECTS[name];
  const parts = {
    timestamp: timeOf(time, take(time)),
    from: from ?? name,
    level: toLevel(GCP_LEVELS.indexOf(`${label}`)) ?? toLevel(label) ?? giveUp(levelKey, label, 'a level'),
    message: take('message'),
  };
  if (Object.keys(given(error)).length > 0) {
    const rest = take('error');
    fields.error = { ...given(error), ...(isPlain(rest) ? rest : given({ error: rest })) };
  }
  // A field that had to make way gets its key back.
  for (const aside of Object.keys(fields).filter((key) => key.endsWith('_'))) {
    const key = aside.slice(0, -1);
    if (reads.has(key) && !(key in fields)) fields[key] = take(aside);
  }
  return assemble({ ...parts, fields: { ...given({ ...trace, ...more }), ...fields } });
}
