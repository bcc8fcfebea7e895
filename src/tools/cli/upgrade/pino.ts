import type { Level } from '../../../generated/log-json.js';
import { isHeader } from '../../../record/header.js';
import { toLevel } from '../../../record/levels.js';
import { isPinoName, levelOfRank, PINO_RANKS } from '../../../record/pino-levels.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { isObject, isString } from '../../../support/options.js';
import { assemble, giveUp, type TimeReader } from './assemble.js';

/** A level on pino's scale. */
function rankOf(level: unknown): number | undefined {
  if (!isString(level)) return level as number;
  if (/^\d+$/.test(level)) return Number(level);
  const name = level.toLowerCase();
  return isPinoName(name) ? PINO_RANKS[name] : undefined;
}

function levelOf(level: unknown): Level {
  const rank = rankOf(level);
  if (rank === undefined)
    return toLevel(level) ?? giveUp('level', level, 'a number, or a label from trace to fatal');
  // Some loggers write syslog's numbers under this key, and those run the other way.
  if (rank < 10) giveUp('level', level, "10 or more, as on pino's scale");
  return levelOfRank(rank);
}

function moveError(fields: Fields): void {
  const { err } = fields;
  if ('error' in fields || !isObject(err) || !isString(err.stack) || !isString(err.message)) return;
  // pino writes the class as `type`; bunyan writes `name`, as a record does.
  const { type, ...rest } = err;
  fields.error = 'name' in err || !isString(type) ? err : { name: type, ...rest };
  delete fields.err;
}

function moveCaller(fields: Fields): void {
  if ('_caller' in fields || !isObject(fields.src)) return;
  const { file, line, ...rest } = fields.src;
  if (!isHeader('_caller', { file, line })) return;
  fields._caller = { file, line };
  if (Object.keys(rest).length === 0) delete fields.src;
}

/** A line of pino or bunyan, which share their keys and their levels. */
export function fromPino(source: Fields, format: 'pino' | 'bunyan', timeOf: TimeReader): LogRecord {
  const { time, level, ...fields } = source;
  const take = (key: string) => {
    const value = fields[key];
    delete fields[key];
    return value;
  };
  // A level that shares its severity with another stays as a field, so that the two can be told apart.
  const rank = rankOf(level);
  if (rank !== undefined && ![20, 30, 40, 50, 60].includes(rank)) fields.level = level;
  moveError(fields);
  if (format === 'bunyan') {
    take('v');
    moveCaller(fields);
  }
  return assemble({
    timestamp: timeOf('time', time),
    from: isString(fields.name) ? take('name') : format,
    level: levelOf(level),
    message: take('msg' in fields ? 'msg' : 'message'),
    fields,
  });
}
