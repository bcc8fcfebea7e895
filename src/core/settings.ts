import { LEVEL, type LevelLike } from '../record/levels.js';
import type { Limits } from '../record/limits.js';
import type { RedactRule } from '../record/redaction.js';
import type { Serializer } from '../record/serializers.js';
import type { Logger } from '../record/types.js';
import type { Fields } from '../support/kinds.js';
import { isPlain, tagOf } from '../support/kinds.js';
import { BOOLEAN, type Check, FUNCTION, isFunction, LOGGER, OBJECT } from '../support/options.js';
import type { OnError } from './multiplexer.js';

/** One level, or rules by name such as `warn,request=debug,db:*=off`. */
export type LevelRules = LevelLike | 'off' | (string & {});

/** An option that is left out keeps its value. */
export interface Options {
  /** Replaces all loggers. Default: one that writes to stderr, as text on a terminal and otherwise as JSON. */
  loggers?: readonly Logger[];
  /**
   * One level, or rules by name such as `warn,db:*=debug`. `COLOGNE_LEVEL`, `setLevel` and `withLevel` win over it.
   * Default `info`, or `AWS_LAMBDA_LOG_LEVEL` where that is set.
   */
  level?: LevelRules;
  /** Fields for every record, or a function that gives them for each one. Default: none. */
  fields?: Fields | (() => Fields);
  /** What to hide: keys, dotted paths, patterns, or rules from `cologne/secrets`. Default: nothing. */
  redact?: readonly RedactRule[];
  /**
   * Pairs of a class and a function, which gives what is logged in place of an instance of that class or a subclass.
   * The result is redacted and cut like any other value. Default: none.
   */
  serializers?: readonly Serializer[] | ReadonlyMap<Serializer[0], Serializer[1]>;
  /** Where a record is cut. A limit that is left out has its default. */
  limits?: Partial<Limits>;
  /** Adds `_caller` to each record, at the cost of a stack trace. Default false. */
  caller?: boolean;
  /** Keeps the template of a message that was filled in, as the field `_template`. Default false. */
  template?: boolean;
  /** Gets every failure of a logger. By default, each logger's first failure and every loss go to stderr. */
  onError?: OnError;
}

export interface LoggerOptions {
  /** The least severe level that this logger gets, of the records that pass the level rules. Default `debug`. */
  level?: LevelLike;
}

export const OPTIONS: Record<keyof Options, Check> = {
  loggers: {
    test: (value) => Array.isArray(value) && value.every(LOGGER.test),
    accepts: `an array, each item ${LOGGER.accepts}`,
  },
  // The rules' own parser says more exactly what is wrong.
  level: { test: () => true, accepts: LEVEL.accepts },
  fields: { test: (value) => isPlain(value) || isFunction(value), accepts: 'a plain object or a function' },
  redact: { test: Array.isArray, accepts: 'an array of rules' },
  serializers: {
    test: (value) => Array.isArray(value) || tagOf(value) === 'Map',
    accepts: 'an array of [class, function] pairs, or a Map',
  },
  limits: OBJECT,
  caller: BOOLEAN,
  template: BOOLEAN,
  onError: FUNCTION,
};
