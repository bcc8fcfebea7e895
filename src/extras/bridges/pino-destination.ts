import type { Level } from '../../generated/log-json.js';
import { LOG, METHODS } from '../../protocol/methods.js';
import type { Log } from '../../protocol/types.js';
import { INFO, toLevel } from '../../record/levels.js';
import { levelOfRank } from '../../record/pino-levels.js';
import { attempt, type Fields, isError, isPlain } from '../../support/kinds.js';
import { check, isObject, isString } from '../../support/options.js';
import { type Call, callOf } from './call.js';
import { reviveError } from './pino-errors.js';
import { partsOf } from './pino-message.js';
import { parsePiece, setting, unitOfNow } from './pino-settings.js';

/** What pino writes its lines to. */
export interface PinoDestination {
  /** Logs one line as one record. It never throws. */
  write(line: string): void;
}

/** What pino sets on a destination before each line, if the destination asks with `pino.metadata`. */
interface Metadata {
  lastLevel?: number | undefined;
  /** The time as it stands in the line. */
  lastTime?: string | undefined;
  lastObj?: Fields | undefined;
  lastLogger?:
    | { version?: string; levels: { labels: Record<number, string> }; bindings(): Fields }
    | undefined;
}

const NO_METADATA = { lastLevel: undefined, lastTime: undefined, lastObj: undefined, lastLogger: undefined };

/** pino's coarsest time is rounded to seconds. */
const SAME_TIME_MS = 1000;
/** The labels that a record's level says in full. */
const OWN_LABELS: unknown[] = [...METHODS, 'warning', 'fatal'];

/** One of the settings of the logger that wrote the line. */
const settingOf = <Value>({ lastLogger }: Metadata, name: string) =>
  lastLogger && setting<Value>(lastLogger, name)();

/** Takes pino's keys for the level out of `fields`. A custom label counts if it is a level's name, else its rank. */
function takeLevel(fields: Fields, meta: Metadata): Level {
  const { lastLevel, lastLogger } = meta;
  const given = lastLevel ?? fields.level;
  const label = lastLevel === undefined ? given : lastLogger?.levels.labels[lastLevel];
  const level =
    (isString(label) ? toLevel(label) : undefined) ??
    (typeof given === 'number' ? levelOfRank(given) : undefined);
  if (level === undefined) return INFO;

  // `formatters.level` chooses the keys. One that has another value now is a field of the call.
  const piece = settingOf<Record<number, string>>(meta, 'lsCache')?.[given as number];
  for (const [key, value] of Object.entries(piece ? parsePiece(piece) : { level: given }))
    if (fields[key] === value) delete fields[key];
  if (isString(label) && !OWN_LABELS.includes(label)) fields.level ??= label;
  return level;
}

/**
 * pino writes to a destination during the log call, so the record's own time is pino's. It is also finer, and in
 * order with the other records. A time that is not the present stays, as a field.
 */
function dropPresentTime(fields: Fields, line: string, { lastTime }: Metadata): void {
  const beforeTime = lastTime ? line.slice(0, line.indexOf(`":${lastTime}`)) : '"time';
  const key = beforeTime.slice(beforeTime.lastIndexOf('"') + 1);
  const time = fields[key];
  if (unitOfNow(isString(time) ? Date.parse(time) : Number(time), SAME_TIME_MS)) delete fields[key];
}

/** Takes the logger's name out of `fields`. A `name` among the fields of the call is only a field. */
function takeName(fields: Fields, { lastObj, lastLogger }: Metadata): string | undefined {
  const isField = lastObj?.name !== undefined;
  const name = isField ? attempt(() => lastLogger?.bindings().name) : fields.name;
  if (!isString(name)) return undefined;
  if (!isField) delete fields.name;
  return name;
}

/** Makes Errors of those among `fields`, and takes out the one under pino's `errorKey`. */
function takeError(fields: Fields, meta: Metadata): Error | undefined {
  const nested = fields[settingOf<string>(meta, 'nestedKey') ?? ''];
  const holder = isPlain(nested) ? nested : fields;
  const errorKey = settingOf<string>(meta, 'errorKey') ?? 'err';
  const joinsCauses = !meta.lastLogger?.version?.startsWith('7.');
  for (const [key, value] of Object.entries(holder)) {
    if (isObject(value) && (key === errorKey || 'type' in value))
      holder[key] = reviveError(value, meta.lastObj?.[key], joinsCauses);
  }
  const error = holder[errorKey];
  if (!isError(error)) return undefined;
  delete holder[errorKey];
  return error;
}

function takeMessage(fields: Fields, meta: Metadata): string {
  const key = [settingOf<string>(meta, 'messageKey') ?? 'msg', 'message'].find((each) => each in fields);
  if (key === undefined) return '';
  const message = fields[key];
  delete fields[key];
  return isString(message) ? message : JSON.stringify(message);
}

function callFor(fields: Fields, meta: Metadata): Call {
  const error = takeError(fields, meta);
  const message = takeMessage(fields, meta);
  // The provider cleans an error's message, as of a URL's password, and pino's copy of it must not bring that back.
  if (error && message === error.message) return [error, fields];
  // Where the fields have an `error` of their own, a placeholder could mean either.
  const quotable = error ? { ...fields, error: 'error' in fields ? undefined : error } : fields;
  return callOf(partsOf(message, quotable), error, fields);
}

function writeLine(parent: Log, line: string, meta: Metadata): void {
  const parsed: unknown = attempt(() => JSON.parse(line));
  const fields = isPlain(parsed) ? parsed : { message: line.replace(/\r?\n$/, '') };
  const level = takeLevel(fields, meta);
  const name = takeName(fields, meta);
  const log = name ? parent.child(name) : parent;
  if (!log.enabled(level)) return;
  dropPresentTime(fields, line, meta);
  log[METHODS[level]](...callFor(fields, meta));
}

/**
 * A destination for a real pino logger, of version 7 to 10: `pino(options, pinoDestination(log))`. Each line becomes a
 * record of `log`, with the async context of the call and under the provider's level rules and redaction. pino's own
 * level comes first, so set it to the lowest level that a rule or `withLevel` may ask for.
 *
 * pino's `name` becomes a name below the log's, and its `err` the field `error`. A label that no level has, such as
 * `trace` or a custom one, stays as the field `level`. A line that is not JSON becomes the message.
 *
 * Rules for keys also reach the first 100 objects or arrays that pino has put into a message as JSON, and the first 500
 * places where the message repeats the value of a field.
 *
 * pino's serializers and `redact` apply first. Of an error's causes, the record has the name, message, stack and code;
 * pino's `errWithCause` serializer adds their other fields. To wait for the records, use the provider's `flush()`.
 */
export function pinoDestination(log: Log): PinoDestination {
  check('the argument of pinoDestination', log, LOG);
  const destination = {
    [Symbol.for('pino.metadata')]: true,
    // By this key, pino and pino-http tell a destination that is their only argument from options.
    _writableState: {},
    write(line: string) {
      const { lastLevel, lastTime, lastObj, lastLogger } = destination as Metadata;
      // They would keep a request in memory, and pass for those of a line that comes from elsewhere.
      Object.assign(destination, NO_METADATA);
      try {
        writeLine(log, `${line}`, { lastLevel, lastTime, lastObj, lastLogger });
      } catch {
        // A getter of the logged object may throw when it is read again. The line alone says enough.
        attempt(() => writeLine(log, `${line}`, { lastLevel }));
      }
    },
  };
  return destination;
}
