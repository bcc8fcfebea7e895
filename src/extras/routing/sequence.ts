import type { Provider } from '../../core/provider.js';
import type { Stamp } from '../../core/scope.js';
import type { SequenceHeader } from '../../generated/log-json.js';
import { defaultProvider, PROVIDER } from '../../platform/installed.js';
import { METHODS, methodFor } from '../../protocol/methods.js';
import type { Log, LogMethod } from '../../protocol/types.js';
import { LEVEL, type LevelLike } from '../../record/levels.js';
import { STAMP } from '../../support/global.js';
import {
  check,
  checkOptions,
  FUNCTION,
  hasMethod,
  integer,
  isString,
  MAX_DELAY,
} from '../../support/options.js';
import { later } from '../../support/timers.js';

export interface SequencerOptions {
  /** The milliseconds after which a sequence that is still open ends as timed out. Default: never. */
  timeout?: number;
  /** The level of the start and of a success. Default info. A failure or a time-out is an error. */
  level?: LevelLike;
  /** Default: the Cologne provider on `process.logging`, or else `cologne`. */
  provider?: Provider;
}

/** One flow. Its methods work detached. It ends once; a later end is logged as a step. */
export interface Sequence {
  /** The sequencer's name and a number, such as `checkout:17`. */
  readonly id: string;
  /** A log whose records are steps of this sequence, wherever it is called. */
  readonly log: Log;
  /** Runs `callback`. Every record made in it, or in async calls that it starts, is a step. */
  join<Result>(callback: () => Result): Result;
  /** Logs the end as a success. The arguments are those of a log call; the default message is `succeeded`. */
  succeed(message?: unknown, ...context: unknown[]): void;
  /** Logs the end as a failure, at level error. The default message is `failed`. */
  fail(message?: unknown, ...context: unknown[]): void;
}

export interface Sequencer {
  /** Logs the start of the next sequence. The arguments are those of a log call. */
  start(message?: unknown, ...context: unknown[]): Sequence;
  /** Starts a sequence, runs the last argument in it, and ends it as that returns or throws. */
  run<Result>(...args: [...start: unknown[], callback: (sequence: Sequence) => Result]): Result;
}

type Direction = SequenceHeader['direction'];
type Join = Sequence['join'];

/** `log`, with each call made inside the sequence. */
function joined(log: Log, join: Join): Log {
  const inside =
    (method: LogMethod): LogMethod =>
    (...args) =>
      join(() => method(...args));
  const result = inside(log) as Log;
  for (const name of METHODS) result[name] = inside(log[name]);
  Object.assign(result, { fatal: result.crit, trace: result.debug });
  result.enabled = log.enabled;
  result.child = (first: string | object, second?: object) =>
    joined(log.child(first as string, second), join);
  return result;
}

/** Starts a sequence. `outcome` tells how it has ended, if it has. */
function open(
  name: string,
  id: string,
  options: SequencerOptions,
  [title = 'started', ...context]: unknown[],
) {
  const { provider = defaultProvider(), level = 'info', timeout } = options;
  const log = provider(name);
  const usual = log[methodFor(level)];
  const began = performance.now();
  let direction: Direction = 'step';
  let outcome: Direction | undefined;

  const stamp: Stamp = (header) => {
    const elapsed = Math.max(0, Math.round((performance.now() - began) * 1000) / 1000);
    header._sequence = { id, direction, elapsed };
  };
  const join: Join = (callback) => provider.withContext({ [STAMP]: stamp }, callback);
  // A log call is synchronous and never throws, so only this call's record gets the direction.
  const mark = (as: Direction, method: LogMethod, message: unknown, args: unknown[]) => {
    direction = as;
    join(() => method(message, ...args));
    direction = 'step';
  };
  const end = (as: Direction, method: LogMethod, message: unknown, args: unknown[]) => {
    cancelTimer?.();
    if (outcome) mark('step', method, message, args);
    else {
      outcome = as;
      mark(as, method, message, args);
    }
  };

  const expire = () => end('timeout', log.error, `timed out after ${timeout} ms`, []);
  const cancelTimer = timeout === undefined ? undefined : later(timeout, expire, { fakeable: true });
  mark('start', usual, title, context);
  const sequence: Sequence = {
    id,
    log: joined(log, join),
    join,
    succeed: (message = 'succeeded', ...args) => end('success', usual, message, args),
    fail: (message = 'failed', ...args) => end('failure', log.error, message, args),
  };
  return { sequence, outcome: () => outcome };
}

/** Makes numbered sequences, which log under `name`. */
export function sequencer(name: string, options: SequencerOptions = {}): Sequencer {
  check('the name of a sequencer', name, {
    test: (value) => isString(value) && value !== '',
    accepts: 'a non-empty string',
  });
  checkOptions('sequencer', options, { timeout: integer(1, MAX_DELAY), level: LEVEL, provider: PROVIDER });
  const settings = { ...options };
  let count = 0;
  const next = (args: unknown[]) => open(name, `${name}:${++count}`, settings, args);

  function run(...args: unknown[]): unknown {
    const callback = args.pop() as (sequence: Sequence) => unknown;
    check('the last argument of run', callback, FUNCTION);
    const { sequence, outcome } = next(args);
    const succeed = (value: unknown) => {
      // Work that outlasts its time-out is worth a line; an end that the callback logged itself is not.
      if (outcome() === undefined || outcome() === 'timeout') sequence.succeed();
      return value;
    };
    const fail = (error: unknown) => {
      sequence.fail('failed: %error', { error: error === undefined ? 'undefined' : error });
      throw error;
    };
    return sequence.join(() => {
      let result: unknown;
      try {
        result = callback(sequence);
      } catch (error) {
        return fail(error);
      }
      return hasMethod(result, 'then') ? Promise.resolve(result).then(succeed, fail) : succeed(result);
    });
  }

  return { start: (...args) => next(args).sequence, run: run as Sequencer['run'] };
}
