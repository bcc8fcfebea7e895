import type { Level } from '../../../generated/log-json.js';
import { toLevel } from '../../../record/levels.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import { withoutColours } from '../read/prefixes.js';
import { assemble, giveUp, type TimeReader } from './assemble.js';

/** Each shares its severity with another level, so it stays as a field too. */
const OWN_LEVELS = new Map<string, Level>([
  ['http', 6],
  ['verbose', 7],
  ['silly', 7],
]);

export function fromWinston({ level, message, timestamp, ...fields }: Fields, timeOf: TimeReader): LogRecord {
  const label = withoutColours(`${level}`).toLowerCase();
  if (OWN_LEVELS.has(label)) fields.level = label;
  const nameKey = ['label', 'name'].find((key) => isString(fields[key]));
  const from = nameKey ? fields[nameKey] : 'winston';
  if (nameKey) delete fields[nameKey];
  // `format.errors()` leaves only the stack of an Error, beside its message.
  const [, name, text] =
    (isString(fields.stack) && !('error' in fields) && /^([\w$]{1,100}): (.*)/.exec(fields.stack)) || [];
  if (name) {
    fields.error = { name, message: text, stack: fields.stack };
    delete fields.stack;
  }
  return assemble({
    timestamp: timeOf('timestamp', timestamp),
    from,
    level:
      OWN_LEVELS.get(label) ??
      (/^\d/.test(label) ? undefined : toLevel(label)) ??
      giveUp('level', level, "one of npm's or syslog's levels"),
    message,
    fields,
  });
}
