import type { Fields } from '../../support/kinds.js';
import { isObject, isString } from '../../support/options.js';

export type OlderFormat =
  'Cologne 1' | 'Cobalt' | 'bunyan' | 'pino' | 'winston' | `${'gcp' | 'aws' | 'datadog' | 'ecs'} dialect`;

/** With `message` for `msg`, a user's fields can make a line of pino look like any other format. Its first keys tell. */
function startsLikePino(source: object): boolean {
  const [first, second] = Object.keys(source);
  return first === 'level' && second === 'time';
}

/** The format of an object that is no current record, if `cologne convert` knows it. One field never decides. */
export function olderFormatOf(value: Fields): OlderFormat | undefined {
  const { _cologneLog, _cobaltLog, level } = value;
  if (_cologneLog !== undefined)
    return isString(_cologneLog) && /^1\./.test(_cologneLog) ? 'Cologne 1' : undefined;
  if (_cobaltLog === true) return 'Cobalt';
  if (isString(value.message) && !('msg' in value) && !startsLikePino(value)) {
    const { logger, timestamp } = value;
    if (isString(value['log.level']) && '@timestamp' in value) return 'ecs dialect';
    const isGoogles = level === undefined || 'logging.googleapis.com/labels' in value;
    if (isString(value.severity) && /^[A-Z]+$/.test(value.severity) && 'time' in value && isGoogles)
      return 'gcp dialect';
    if (isString(value.status) && level === undefined && timestamp && isObject(logger))
      return 'datadog dialect';
    if (isString(level) && /^[A-Z]+$/.test(level) && timestamp && isString(logger)) return 'aws dialect';
    // With labels for levels and `message` for `msg`, only its own time, pid and host show that a line is pino's.
    const isPino = 'time' in value && (!timestamp || ('pid' in value && 'hostname' in value));
    if (isString(level) && !isPino) return 'winston';
  }
  if (typeof level !== 'number' && !isString(level)) return undefined;
  if (value.v === 0 && 'msg' in value) return 'bunyan';
  return 'time' in value || 'msg' in value ? 'pino' : undefined;
}

export const SEE_CONVERT = '; "cologne convert" rewrites it';
