import { asRecord, newRecord } from '../../record/header.js';
import { DEBUG, ERROR, INFO, LEVEL, type LevelLike, toLevel } from '../../record/levels.js';
import { lossRecord } from '../../record/loss.js';
import { textOf } from '../../record/text.js';
import type { LogRecord } from '../../record/types.js';
import { type Holder, hold, letGo } from '../../support/exit.js';
import { checkOptions, FUNCTION, integer, isFunction, isString, refuse } from '../../support/options.js';
import { Backlog } from './backlog.js';
import { ask, type LoggerLike, outletTo, type Wrapper, wrap } from './wrapper.js';

export interface HoldOptions {
  /** This level and the less severe ones are held. Default debug. */
  level?: LevelLike;
  /** This level or worse releases them. Default error. */
  trigger?: LevelLike;
  /**
   * The field, or a function, that gives a record's group. Records without a key form one group. Default `requestId`.
   *
   * To hold by sequence, use `key: (r) => r._sequence?.id` with `done: (r) => r._sequence?.direction === 'success'`.
   */
  key?: string | ((record: LogRecord) => unknown);
  /**
   * Whether a record is its group's last. What the group holds is then dropped. It is not asked about records
   * without a key. Default: the line of `cologne/http` for a completed request.
   */
  done?: (record: LogRecord) => unknown;
  /** How many records of one group are kept, the newest. Default 100. */
  limit?: number;
  /** How many are kept of all groups together. Past that, the longest-quiet group loses its oldest. Default 10,000. */
  total?: number;
}

// The handler of an aborted request runs on, and may still fail.
const endsRequest = (record: LogRecord) =>
  record._from === 'http' && 'durationMs' in record && !record.aborted;

const fieldReader = (name: string) => (record: LogRecord) =>
  Object.hasOwn(record, name) ? textOf(record[name]) : undefined;

const tally = (held: number, dropped: number): LogRecord =>
  Object.assign(
    newRecord('cologne', INFO, `records that no error asked for: ${held} held back, ${dropped} dropped`),
    { held, dropped },
  );

/**
 * Holds debug records back, and writes those of a request only if an error occurs in it. `flush()` keeps what is
 * held, and `close()` drops it all. If records were held or dropped since the last summary, both write a new one
 * with the fields `held` and `dropped`.
 */
export function holdUntilError(logger: LoggerLike, options: HoldOptions = {}): Wrapper {
  checkOptions('holdUntilError', options, {
    level: LEVEL,
    trigger: LEVEL,
    key: { test: (value) => isString(value) || isFunction(value), accepts: "a field's name or a function" },
    done: FUNCTION,
    limit: integer(1, 1_000_000),
    total: integer(1, 1_000_000),
  });
  const { key = 'requestId', done = endsRequest, limit = 100, total = 10_000 } = options;
  const level = toLevel(options.level) ?? DEBUG;
  const trigger = toLevel(options.trigger) ?? ERROR;
  if (trigger >= level) {
    refuse(
      'option "trigger" of holdUntilError',
      'more severe than option "level"',
      options.trigger ?? 'error',
    );
  }
  const outlet = outletTo('holdUntilError', logger);
  const groupOf = isString(key) ? fieldReader(key) : key;
  const backlog = new Backlog(limit, total);
  let untold = false;

  function release(group: unknown, cause: LogRecord): void {
    const { records, lost } = backlog.take(group);
    if (lost > 0) {
      const owner = isString(key) && group !== undefined ? { [key]: cause[key] } : {};
      outlet.send(asRecord({ ...owner, ...lossRecord(lost, 'the hold was full before this error came') }));
    }
    for (const record of records) outlet.send(record);
  }

  function take(record: LogRecord): void {
    const group = ask(outlet, groupOf, record, undefined);
    const held = record._level >= level;
    if (record._level <= trigger) release(group, record);
    if (held) backlog.add(group, record);
    else outlet.send(record);
    if (group !== undefined && ask(outlet, done, record, false)) backlog.drop(group);
    if (!held) return;
    untold = true;
    hold(holder);
  }

  // A flush keeps the records: a request that is under way may still fail.
  const wrapper = wrap(outlet, take, (closing) => {
    letGo(holder);
    if (closing) backlog.dropAll();
    const { size, dropped } = backlog;
    const news = dropped > 0 || (untold && size > 0);
    backlog.dropped = 0;
    untold = false;
    if (news) outlet.send(tally(size, dropped));
  });
  const holder: Holder = { handOn: () => void wrapper.flush() };
  return wrapper;
}
