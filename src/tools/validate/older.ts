import type { Fields } from '../../support/kinds.js';
import { isString } from '../../support/options.js';

export type OlderFormat = 'Cologne 1' | 'Cobalt' | 'bunyan' | 'pino';

/** The format of an object that is no current record, if `cologne convert` knows it. */
export function olderFormatOf(value: Fields): OlderFormat | undefined {
  const { _cologneLog, _cobaltLog, level } = value;
  if (_cologneLog !== undefined)
    return isString(_cologneLog) && /^1\./.test(_cologneLog) ? 'Cologne 1' : undefined;
  if (_cobaltLog === true) return 'Cobalt';
  if (typeof level !== 'number' && !isString(level)) return undefined;
  if (value.v === 0 && 'msg' in value) return 'bunyan';
  return 'time' in value || 'msg' in value ? 'pino' : undefined;
}

export const SEE_CONVERT = '; "cologne convert" rewrites it';
