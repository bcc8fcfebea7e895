import { Multiplexer } from '../../core/multiplexer.js';
import { DEBUG } from '../../record/levels.js';
import type { Logger, LogRecord } from '../../record/types.js';
import { atOnce } from '../../support/at-once.js';
import { RELEASE } from '../../support/global.js';
import { type Check, check, hasMethod, isFunction, isString } from '../../support/options.js';
import type { Report } from '../../support/report.js';

/** A logger, or a function that is called with one record at a time. */
export type LoggerLike = Logger | ((record: LogRecord) => unknown);

/** A logger around another. Its methods work detached, and failures go to `onError`. */
export interface Wrapper extends Logger {
  /** Takes records, and passes on those that are due. */
  log(...records: LogRecord[]): void;
  /** Passes on what the wrapper owes, and flushes the logger inside. */
  flush(): Promise<void>;
  /** Passes on what the wrapper owes, and closes the logger inside. */
  close(): Promise<void>;
  /** Called by the provider that takes the wrapper on. Failures then go to its `onError`. */
  attach(report: Report): void;
}

const LOGGER_LIKE: Check = {
  test: (value) => hasMethod(value, 'log') || (isFunction(value) && !hasMethod(value.prototype, 'log')),
  accepts: 'an object with a log() method, or a function that is not a class',
};

export const STRINGS: Check = {
  test: (value) => [value].flat().every((item) => isString(item) && item !== ''),
  accepts: 'a non-empty string or an array of them',
};

/** The way out of a wrapper. A multiplexer of one already waits for promises and contains failures. */
export function outletTo(owner: string, target: LoggerLike): Multiplexer {
  check(`the logger of ${owner}`, target, LOGGER_LIKE);
  const outlet = new Multiplexer();
  // A provider is a function and a logger at once, so `log` decides.
  const logger = hasMethod(target, 'log')
    ? target
    : { log: (record: LogRecord) => (target as Logger['log'])(record) };
  outlet.add(logger as Logger, DEBUG);
  return outlet;
}

/** Puts a wrapper together. `drain` sends what the wrapper owes its logger before a flush, a close or a release. */
export function wrap(
  outlet: Multiplexer,
  take: (record: LogRecord) => void,
  drain?: (closing: boolean) => void,
): Wrapper {
  const settle = (method: 'flush' | 'close') => () => {
    drain?.(method === 'close');
    return outlet.settle(method);
  };
  const wrapper: Wrapper & { [RELEASE](): void } = {
    log(...records) {
      for (const record of records) take(record);
    },
    flush: settle('flush'),
    close: settle('close'),
    attach(report) {
      outlet.onError = (error) => report(error);
    },
    [RELEASE]() {
      drain?.(false);
      for (const { logger } of outlet.outlets) outlet.release(logger);
    },
  };
  return wrapper;
}

/** Calls a function of the user's. If it fails, that is reported and `fallback` answers for it. */
export function ask<Answer>(
  outlet: Multiplexer,
  question: (record: LogRecord) => Answer,
  record: LogRecord,
  fallback: Answer,
): Answer {
  try {
    return atOnce(question(record));
  } catch (error) {
    outlet.report(error);
    return fallback;
  }
}

/** Makes a logger of a function. `flush` waits for the promises that it returns. */
export function toLogger(target: LoggerLike): Wrapper {
  const outlet = outletTo('toLogger', target);
  return wrap(outlet, (record) => outlet.send(record));
}
