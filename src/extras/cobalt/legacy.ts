import { KEYWORDS } from '../../generated/constants.js';
import { toLevel } from '../../record/levels.js';
import type { Fields } from '../../support/kinds.js';

// Cobalt documents microseconds and writes milliseconds. This is 1973 in the one and 5138 in the other.
const LEAST_MICROSECONDS = 1e14;
// The year 2286. A greater number is taken for no time.
const MAX_MICROSECONDS = 1e16;

/** The keys of an object in Cobalt's format, with the header as it is now. What does not fit stays a field. */
export function currentFields({ _cobaltLog, ...fields }: Fields): Fields {
  if (_cobaltLog) delete fields._version;

  const time = fields._timestamp;
  if (typeof time === 'number' && time >= 0 && time < MAX_MICROSECONDS) {
    const microseconds = time < LEAST_MICROSECONDS ? time * 1000 : time;
    fields._timestamp = BigInt(Math.round(microseconds)) * 1000n;
  }

  const level = toLevel(fields._level) ?? toLevel(fields._levelString);
  if (level !== undefined) {
    fields._level = level;
    fields._levelString = KEYWORDS[level];
  }
  return fields;
}
