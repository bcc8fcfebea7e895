import { boundText } from '../../../record/cut.js';
import { extend, rebuild } from '../../../record/foreign.js';
import { isRecord, MAX_NAME } from '../../../record/header.js';
import { type Limits, parseLimits } from '../../../record/limits.js';
import type { LogRecord } from '../../../record/types.js';
import type { Policy } from '../../../record/walk.js';
import { shared } from '../../../support/global.js';
import type { Fields } from '../../../support/kinds.js';
import { isPlain } from '../../../support/kinds.js';
import {
  check,
  checkOptions,
  FUNCTION,
  hasMethod,
  integer,
  isFunction,
  LOGGER,
  OBJECT,
} from '../../../support/options.js';
import { reportOnce } from '../../../support/report.js';
import { count } from '../delivery/reporter.js';

/** The part of a Socket.IO socket that a receiver needs. */
export interface ListeningSocket {
  on(event: 'log', listener: (...args: unknown[]) => void): unknown;
  off(event: 'log', listener: (...args: unknown[]) => void): unknown;
}

export interface ReceiverOptions {
  /** Put into each record, over what the sender gave: the place for what the server knows to be true. Default: none. */
  fields?: Fields;
  /** Where a record is cut; its fields get half of `size`. The defaults are a provider's. */
  limits?: Partial<Limits>;
  /** The most records taken from one event. Default 1,000. */
  maxRecords?: number;
  /** Told of each event with records that were not taken. Default: once on stderr. */
  onError?: (error: unknown) => unknown;
}

// Shared by all sockets, so that a sender cannot fill stderr by reconnecting.
const fallback = shared('receiverFallback', () => reportOnce('a Socket.IO receiver'));

/** A bounded copy of an item, if that is a record. */
function admit(item: unknown, policy: Policy): LogRecord | undefined {
  try {
    if (!isRecord(item)) return undefined;
  } catch {
    return undefined;
  }
  // The required header is taken as it is: tight limits are for the rest, and must not cut a timestamp.
  const { _timestamp, _cologneLog, _from, _level, _levelString, ...rest } = item;
  return Object.assign(rebuild(rest, policy), {
    _timestamp: BigInt(_timestamp as string),
    _from: boundText(_from as string, MAX_NAME, undefined),
    _level,
    _levelString,
  });
}

/**
 * Hands the valid records of a socket's `log` events to `target`, with their level, name and time, and
 * acknowledges each event with `{ accepted, rejected }`. Returns a function that stops it.
 */
export function receiveRecords(
  socket: ListeningSocket,
  target: { log(...records: LogRecord[]): unknown },
  options: ReceiverOptions = {},
): () => void {
  check('the socket of receiveRecords', socket, {
    test: (value) => hasMethod(value, 'on') && hasMethod(value, 'off') && !hasMethod(value, 'fetchSockets'),
    accepts: 'one Socket.IO socket, as a server\'s "connection" event gives it',
  });
  check('the target of receiveRecords', target, LOGGER);
  checkOptions('receiveRecords', options, {
    fields: { test: isPlain, accepts: 'a plain object' },
    limits: OBJECT,
    maxRecords: integer(1),
    onError: FUNCTION,
  });
  const { fields, maxRecords = 1000, onError = fallback } = options;
  const policy = { limits: parseLimits(options.limits ?? {}) };

  // Socket.IO does not catch what a listener throws, so nothing may leave this one.
  const report = async (error: unknown) => {
    try {
      await onError(error);
    } catch {
      fallback(error);
    }
  };
  const reject = (dropped: number, reason: string) => {
    const error = new Error(`Socket.IO receiver: ${count(dropped, 'was', 'were')} dropped: ${reason}`);
    if (dropped > 0) void report(Object.assign(error, { dropped }));
  };

  const listener = (...args: unknown[]) => {
    const items = Array.isArray(args[0]) ? args[0] : [args[0]];
    const considered = items.slice(0, maxRecords);
    let accepted = 0;
    let invalid = 0;
    for (const item of considered) {
      try {
        const record = admit(item, policy);
        if (record) {
          if (fields) extend(record, fields, policy);
          const result = target.log(record);
          if (hasMethod(result, 'then')) Promise.resolve(result).catch(report);
          accepted++;
        } else invalid++;
      } catch (error) {
        void report(error);
      }
    }
    reject(invalid, 'not valid in format 2.0.0');
    reject(items.length - considered.length, 'an event held more than maxRecords');
    const acknowledge = args.at(-1);
    if (isFunction(acknowledge)) acknowledge({ accepted, rejected: items.length - accepted });
  };
  socket.on('log', listener);
  return () => void socket.off('log', listener);
}
