import { isErrorFields } from '../../record/text.js';
import type { Logger, LogRecord } from '../../record/types.js';
import type { Fields } from '../../support/kinds.js';
import { check, hasMethod, isObject } from '../../support/options.js';
import { asOutput } from './output.js';
import { addFree, copyFields, levelNames, nameField, type OutwardOptions, oneBridge } from './outward.js';
import { parsePiece, setting, symbolOf, timeWriter } from './pino-settings.js';
import { flushStream, type PinoStream } from './pino-stream.js';

/** What `pino()` or its `child()` gives. */
export interface PinoLogger {
  levels: { values: Record<string, number> };
  bindings?(): object;
}

/** An Error again, so that pino's serialiser treats it as it does the application's own. */
function revive(value: unknown): unknown {
  if (!isErrorFields(value)) return value;
  const { name, message, stack, cause, errors, ...own } = value;
  const error = Object.create(Error.prototype, {
    // Without a constructor, the serialiser takes the name for the type.
    constructor: { value: undefined },
    name: { value: name },
    cause: { value: revive(cause), enumerable: cause !== undefined && !isErrorFields(cause) },
    errors: {
      value: Array.isArray(errors) ? errors.map(revive) : errors,
      enumerable: errors !== undefined && !Array.isArray(errors),
    },
  });
  return addFree(Object.assign(error, { message, stack }), own, ['type', 'raw', 'aggregateErrors']);
}

/** Gives the keys that pino itself writes on a line. */
function ownKeys(logger: PinoLogger): () => string[] {
  const bindings = setting<string>(logger, 'chindings');
  if (bindings() === undefined)
    return () => ['level', 'time', 'msg', ...Object.keys(logger.bindings?.() ?? {})];
  const levels = Object.values(setting<Record<number, string>>(logger, 'lsCache')() ?? {});
  const fixed = [...levels, setting<() => string>(logger, 'time')()?.()];
  const messageKey = setting<string>(logger, 'messageKey')() ?? 'msg';
  let known: string | undefined;
  let keys: string[] = [];
  return () => {
    if (known !== bindings()) {
      known = bindings();
      keys = [messageKey, ...new Set([...fixed, known].flatMap((piece) => Object.keys(parsePiece(piece))))];
    }
    return keys;
  };
}

/**
 * A logger that writes each record through the application's pino logger, of version 7 to 10. The same pino logger
 * and options give the same result, so adding it again changes nothing.
 *
 * The field `error` goes under pino's `errorKey`, through its serializer. A field gets `_` appended if pino writes its
 * key itself: for the level, time or message, in `base`, a binding or a `mixin`. A `mixinMergeStrategy` of your own may
 * overwrite a field. The line has the record's time if pino's `timestamp` is an epoch number or an ISO date in UTC.
 * Otherwise, and in a browser, it has the time of writing.
 *
 * `flush()` waits for destinations and transports, also in a multistream. Before pino 10 it can wait only until a
 * transport's worker has taken the records; `flushOnSignals` and the end of the process wait until they are written.
 */
export function toPino(logger: PinoLogger, options: OutwardOptions = {}): Logger {
  check('the first argument of toPino', logger, {
    test: (value) => hasMethod(value, 'child') && isObject(logger.levels?.values),
    accepts: 'a pino logger, such as pino() gives',
  });
  const levels = levelNames('toPino', options, Object.keys(logger.levels.values));
  return oneBridge(logger, options, () => bridgeTo(logger, levels, options));
}

function bridgeTo(logger: PinoLogger, levels: string[], options: OutwardOptions): Logger {
  const takenKeys = ownKeys(logger);
  const errorKey = setting<string>(logger, 'errorKey')() ?? 'err';
  const stream = setting<PinoStream>(logger, 'stream');

  // Like a child, the view inherits all of the logger, later changes included, and overrides two settings.
  const view = Object.create(logger);
  const override = (name: string, value: unknown) => {
    const key = symbolOf(logger, name);
    if (key) view[key] = value;
  };
  let timestamp = 0n;
  const writeTime = timeWriter(setting<() => string>(logger, 'time')()?.() ?? '');
  if (writeTime) override('time', () => writeTime(timestamp));
  if (!setting(logger, 'mixinMergeStrategy')())
    override('mixinMergeStrategy', (fields: Fields, mixin: Fields) => addFree({ ...mixin }, fields));

  const write = (record: LogRecord) => {
    const fields = copyFields(record);
    let taken = takenKeys();
    // pino takes an object with these three keys for a request, and drops its other keys.
    if (fields.method && fields.headers && fields.socket) taken = [...taken, 'socket'];
    const line = nameField(record, options, taken);
    const from = ['error', errorKey].find((key) => isErrorFields(fields[key]));
    if (from) {
      addFree(line, { [errorKey]: revive(fields[from]) }, taken);
      delete fields[from];
    }
    timestamp = record._timestamp;
    view[levels[record._level] as string](addFree(line, fields, taken), record.message);
  };

  return {
    log(...records) {
      for (const record of records) asOutput(() => write(record));
    },
    flush: () => flushStream(stream()),
  };
}
