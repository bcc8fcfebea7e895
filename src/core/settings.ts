import { LEVEL, type LevelLike } from '../record/levels.js';
import type { Limits } from '../record/limits.js';
import type { RedactRule } from '../record/redaction.js';
import type { Logger } from '../record/types.js';
import type { Fields } from '../support/kinds.js';
import { isPlain } from '../support/kinds.js';
import { BOOLEAN, type Check, FUNCTION, isFunction, LOGGER, OBJECT } from '../support/options.js';
import type { OnError } from './multiplexer.js';

/** One level, or rules by name such as `warn,request=debug,db:*=off`. */
export type LevelRules = LevelLike | 'off' | (string & {});

/** An option that is left out keeps its value. */
export interface Options {
  /** Replaces all loggers. */
  loggers?: readonly Logger[];
  level?: LevelRules;
  /** Fields for every record, or a function that gives them for each one. */
  fields?: Fields | (() => Fields);
  redact?: readonly RedactRule[];
  limits?: Partial<Limits>;
  /** Adds `_caller` to each record, at the cost of a stack trace. */
  caller?: boolean;
  /** Keeps the template of a message that was filled in, as the field `_template`. */
  template?: boolean;
  onError?: OnError;
}

export const OPTIONS: Record<keyof Options, Check> = {
  loggers: [(value) => Array.isArray(value) && value.every(LOGGER[0]), `an array, each item ${LOGGER[1]}`],
  // The rules' own parser says more exactly what is wrong.
  level: [() => true, LEVEL[1]],
  fields: [(value) => isPlain(value) || isFunction(value), 'a plain object or a function'],
  redact: [Array.isArray, 'an array of rules'],
  limits: OBJECT,
  caller: BOOLEAN,
  template: BOOLEAN,
  onError: FUNCTION,
};
