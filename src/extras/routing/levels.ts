import { LOG, methodFor } from '../../protocol/methods.js';
import type { Log, LogMethod } from '../../protocol/types.js';
import { LEVEL, type LevelLike } from '../../record/levels.js';
import { isPlain } from '../../support/kinds.js';
import { check, checkOptions, refuse, STRING } from '../../support/options.js';

/** A `Log` with a method for each of `Name`. Its children have them too. */
export type LogWithLevels<Name extends string> = {
  /** Whether a call at this level, which may be one of the added names, would yield a record. */
  enabled(level: Name | LevelLike): boolean;
  /** A log named `parent:name`, whose records hold `fields`. */
  child(name: string, fields?: object): LogWithLevels<Name>;
  /** A log of the same name, whose records hold `fields`. */
  child(fields: object): LogWithLevels<Name>;
} & Record<Name, LogMethod> &
  Log;

interface LevelsOptions {
  /**
   * A field in which the records of the added methods hold the method's name, so that a filter can tell two names of
   * one level apart. Default: none.
   */
  field?: string;
}

// With a `then`, a log would pass for a promise.
const isTaken = (name: string) => ['enabled', 'child', 'then'].includes(name) || name in Function.prototype;

function extend(log: Log, levels: Map<unknown, LevelLike>, field: string | undefined): Log {
  // Binding adds no stack frame, so `caller` still finds the application's line.
  const extended: Log = Object.assign(log.bind(undefined), log);
  for (const [name, level] of levels) {
    const source = field === undefined ? log : log.child({ [field]: name });
    extended[name as 'info'] = source[methodFor(level)];
  }
  extended.enabled = (level) => log.enabled(levels.get(level) ?? level);
  extended.child = (first: string | object, second?: object) =>
    extend(log.child(first as string, second), levels, field);
  return extended;
}

/**
 * A log with more methods, each of which logs at one of the eight levels. `log` itself is not changed.
 * It may be the log of any Full provider, or one from `cologne/facade`. Records and level rules keep the eight levels.
 */
export function withLevels<Name extends string>(
  log: Log,
  levels: Record<Name, LevelLike>,
  options: LevelsOptions = {},
): LogWithLevels<Name> {
  check('the log of withLevels', log, LOG);
  check('the levels of withLevels', levels, {
    test: isPlain,
    accepts: "an object such as { verbose: 'debug' }",
  });
  checkOptions('withLevels', options, { field: STRING });
  const entries = Object.entries<LevelLike>(levels);
  for (const [name, level] of entries) {
    if (isTaken(name)) refuse('a name of withLevels', 'free on a log and on any function', name);
    check(`level "${name}" of withLevels`, level, LEVEL);
  }
  return extend(log, new Map(entries), options.field) as LogWithLevels<Name>;
}
