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

function errorOf({ err, error }: Fields): Fields | undefined {
  if (error !== undefined || !isObject(err) || !isString(err.stack) || !isString(err.message))
    return undefined;
  // pino writes the class as `type`; bunyan writes `name`, as a record does.
  const { type, ...rest } = err;
  return 'name' in err || !isString(type) ? err : { name: type, ...rest };
}

function moveCaller(record: LogRecord, { _caller, src }: Fields): void {
  if (_caller !== undefined || !isObject(src)) return;
  const { file, line, ...rest } = src;
  if (!isHeader('_caller', { file, line })) return;
  Object.assign(record, { _caller: { file, line } });
  if (Object.keys(rest).length === 0) delete record.src;
}

/** The ranks that a record's level tells apart. Any other stays as a field. */
const DISTINCT_RANKS: number[] = Object.values(PINO_RANKS).filter((rank) => rank !== PINO_RANKS.trace);

/** A line of pino or bunyan, which share their keys and their levels. */
export function fromPino(fields: Fields, format: 'pino' | 'bunyan', timeOf: TimeReader): LogRecord {
  const { time, level, name } = fields;
  const messageKey = 'msg' in fields ? 'msg' : 'message';
  const error = errorOf(fields);
  const used = ['time', 'level', messageKey];
  if (isString(name)) used.push('name');
  if (error) used.push('err');
  if (format === 'bunyan') used.push('v');
  const record = assemble({
    timestamp: timeOf('time', time),
    from: isString(name) ? name : format,
    level: levelOf(level),
    message: fields[messageKey],
    fields,
    used,
  });
  const rank = rankOf(level);
  if (rank !== undefined && !DISTINCT_RANKS.includes(rank)) record.level = level;
  if (error) record.error = error;
  if (format === 'bunyan') moveCaller(record, fields);
  return record;
}
