import { rebuild } from '../../record/foreign.js';
import { isReserved, newRecord } from '../../record/header.js';
import { WIDEST } from '../../record/limits.js';
import type { LogRecord } from '../../record/types.js';
import { atOnce } from '../../support/at-once.js';
import { type Fields, isPlain } from '../../support/kinds.js';
import { checkOptions, isFunction, refuse } from '../../support/options.js';
import type { Report } from '../../support/report.js';
import { keysOf, setAt, valueAt } from './paths.js';
import { type LoggerLike, outletTo, STRINGS, type Wrapper, wrap } from './wrapper.js';

/** Gets a deep copy of the record. Changes it, or returns a plain object to take its place. */
type Change = (record: LogRecord) => unknown;

/** The options apply in the order in which they stand here. A field is named by its key or by a dotted path. */
export interface TransformOptions {
  /**
   * For each field, or for `message`, a function that gives its new value. It is called only if the record has the
   * field, and `undefined` removes the field. If it throws, the value is `[transform failed]`. Default: none.
   */
  // biome-ignore lint/suspicious/noExplicitAny: only the application knows the type of its field.
  serialize?: Record<string, (value: any, record: LogRecord) => unknown>;
  /** Keeps only these fields, in this order. The header and the message always stay. Default: all fields. */
  pick?: string | readonly string[];
  /** Removes these fields. A value that the message names stays in the message. Default: none. */
  omit?: string | readonly string[];
  /** Puts these top-level fields before the others, but after the header and the message. Default: none. */
  order?: string | readonly string[];
}

/** A valid, deep copy of `source`. Where its header is missing or wrong, that of `original` stands. */
function recordOf(source: Fields, original: LogRecord): LogRecord {
  const { message = original.message, ...rest } = source;
  // The two level keys must agree, so the one that was changed decides.
  if (rest._level === original._level) delete rest._level;
  if (rest._levelString === original._levelString) delete rest._levelString;
  const header = newRecord(original._from, original._level, '', original._timestamp);
  return rebuild({ message, ...rest }, { limits: WIDEST }, header);
}

const headerOf = (record: Fields): Fields =>
  Object.fromEntries(Object.entries(record).filter(([key]) => isReserved(key)));

// Without the reason, which goes to `onError`: it may quote the very value that was to be hidden.
const FAILED = '[transform failed]';

/** The fields at `paths`, after the header. */
function picked(fields: Fields, paths: string[]): Fields {
  const result = headerOf(fields);
  for (const path of paths) {
    const keys = keysOf(fields, path);
    if (keys) setAt(result, keys, valueAt(fields, keys));
  }
  return result;
}

function changeFor(options: TransformOptions, report: Report): Change {
  checkOptions('transform', options, {
    serialize: {
      test: (value) => isPlain(value) && Object.values(value).every(isFunction),
      accepts: 'an object of functions',
    },
    pick: STRINGS,
    omit: STRINGS,
    order: STRINGS,
  });
  const serializers = Object.entries(options.serialize ?? {});
  const pick = options.pick && [options.pick].flat();
  const omit = [options.omit ?? []].flat();
  const order = options.order && [options.order].flat();
  return (record) => {
    for (const [path, serialize] of serializers) {
      const keys = keysOf(record, path);
      if (!keys) continue;
      try {
        setAt(record, keys, atOnce(serialize(valueAt(record, keys), record)));
      } catch (error) {
        report(error);
        setAt(record, keys, FAILED);
      }
    }
    const fields = pick ? picked(record, pick) : record;
    for (const path of omit) {
      const keys = keysOf(fields, path);
      if (keys) setAt(fields, keys, undefined);
    }
    return order ? { ...picked(fields, order), ...fields } : fields;
  };
}

/**
 * Gives `logger` a changed copy of each record. Whatever the change does, the copy is a valid record:
 * - A missing header field or message is taken from the original. An invalid one stays as a field, with `_` appended.
 * - A change of `_level` changes `_levelString` too, and the other way round.
 * - A Date, an Error, a bigint or a cycle is shown as in a log call, but without the provider's `redact` and `limits`.
 * - If a function as `how` throws, or returns anything but a plain object or `undefined`, `onError` is called. The
 *   record then has its header, its message and `"…": "[transform failed]"`, and no other field.
 */
export function transform(logger: LoggerLike, how: TransformOptions | Change): Wrapper {
  const change = typeof how === 'function' ? how : changeFor(how, (error) => outlet.report(error));
  const outlet = outletTo('transform', logger);
  return wrap(outlet, (original) => {
    let record: LogRecord;
    try {
      const copy = recordOf(original, original);
      const result = atOnce(change(copy));
      if (result !== undefined && !isPlain(result)) {
        refuse('the result of a transform', 'a plain object or undefined', result);
      }
      record = recordOf(result ?? copy, original);
    } catch (error) {
      outlet.report(error);
      // The change may have been there to hide a field, so none goes through.
      record = recordOf({ ...headerOf(original), '…': FAILED }, original);
    }
    outlet.send(record);
  });
}
