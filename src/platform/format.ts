import { DIALECT, type DialectName } from '../formatters/dialects.js';
import { fromEnvironment } from '../support/environment.js';
import { refuse } from '../support/options.js';

export type Format = 'json' | 'pretty' | DialectName;

const isFormat = (value: string): value is Format =>
  value === 'json' || value === 'pretty' || !!DIALECT.test(value);

const parseFormat = (value: string, name: string): Format =>
  isFormat(value.toLowerCase())
    ? (value.toLowerCase() as Format)
    : refuse(name, `json or pretty, or one of ${DIALECT.accepts}`, value);

/** What `COLOGNE_FORMAT` asks of the unconfigured provider. */
export const wantedFormat = (): Format | undefined =>
  fromEnvironment('COLOGNE_FORMAT', parseFormat, 'provider');
