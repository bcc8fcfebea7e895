import { outsideContexts } from '../../platform/installed.js';
import { asRecord, freeKey } from '../../record/header.js';
import type { LogRecord } from '../../record/types.js';
import { type Holder, hold, letGo } from '../../support/exit.js';
import { checkOptions, FUNCTION, integer, isString, MAX_DELAY } from '../../support/options.js';
import { type Cancel, later } from '../../support/timers.js';
import { ask, type LoggerLike, outletTo, type Wrapper, wrap } from './wrapper.js';

export interface ThrottleOptions {
  /** The milliseconds from a record's first appearance until its repeats are summed up. Default 1,000. */
  interval?: number;
  /** How many records of a kind pass in that time. Default 1. */
  limit?: number;
  /** What makes records the same; `undefined` always passes. Default: name, level, and `_template` or else message. */
  key?: (record: LogRecord) => unknown;
  /** How many kinds are tracked at once. Past that, the oldest interval ends early. Default 1,000. */
  maxKeys?: number;
}

/** One interval of one kind of record. */
interface Run {
  ends: number;
  passed: number;
  repeats: number;
  last: LogRecord | undefined;
}

const sameness = ({ _level, _from, _template, message }: LogRecord) =>
  `${_level} ${_from.length} ${_from}${isString(_template) ? _template : message}`;

/** The last repeat stands for all of them. */
function summaryOf(last: LogRecord, repeats: number): LogRecord {
  const summary: LogRecord = {
    ...last,
    message: `${last.message} (repeated ${repeats} time${repeats === 1 ? '' : 's'})`,
  };
  if (Object.hasOwn(last, 'repeated')) summary[freeKey('repeated', last)] = last.repeated;
  summary.repeated = repeats;
  return asRecord(summary);
}

/** Lets the first records of a kind through, and replaces the repeats with one record that counts them. */
export function throttle(logger: LoggerLike, options: ThrottleOptions = {}): Wrapper {
  checkOptions('throttle', options, {
    interval: integer(1, MAX_DELAY),
    limit: integer(1),
    key: FUNCTION,
    maxKeys: integer(1, 1_000_000),
  });
  const { interval = 1000, limit = 1, key: keyOf = sameness, maxKeys = 1000 } = options;
  const outlet = outletTo('throttle', logger);
  // All intervals are equally long, so the first in the map ends first and one timer serves all.
  const runs = new Map<unknown, Run>();
  let cancelTimer: Cancel | undefined;

  function sumUp(run: Run): void {
    const { last, repeats } = run;
    run.last = undefined;
    run.repeats = 0;
    if (last) outlet.send(summaryOf(last, repeats));
  }

  /** Ends the intervals that are over, and the oldest ones until at most `room` are left. */
  function expire(now: number, room: number): void {
    for (const [key, run] of runs) {
      if (run.ends > now && runs.size <= room) break;
      runs.delete(key);
      sumUp(run);
    }
  }

  function schedule(): void {
    const [first] = runs.values();
    if (!first) letGo(holder);
    // The timer serves all kinds, so it must not carry the context of the request that came first.
    cancelTimer =
      first &&
      outsideContexts(() => later(Math.max(1, first.ends - performance.now()), tick, { fakeable: true }));
  }

  function tick(): void {
    expire(performance.now(), maxKeys);
    schedule();
  }

  function take(record: LogRecord): void {
    const key = ask(outlet, keyOf, record, undefined);
    const now = performance.now();
    let run = runs.get(key);
    // The timer cannot fire during a long synchronous loop, so the time is checked here too.
    if (key !== undefined && (!run || run.ends <= now)) {
      expire(now, maxKeys - 1);
      run = { ends: now + interval, passed: 0, repeats: 0, last: undefined };
      runs.set(key, run);
      if (!cancelTimer) schedule();
    }
    if (!run || run.passed++ < limit) outlet.send(record);
    else {
      run.last = record;
      run.repeats++;
      hold(holder);
    }
  }

  const wrapper = wrap(outlet, take, (closing) => {
    letGo(holder);
    for (const run of [...runs.values()]) sumUp(run);
    if (!closing) return;
    expire(Infinity, 0);
    cancelTimer?.();
    cancelTimer = undefined;
  });
  const holder: Holder = { handOn: () => void wrapper.flush() };
  return wrapper;
}
