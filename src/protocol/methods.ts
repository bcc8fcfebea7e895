import type { Level } from '../generated/log-json.js';
import { type LevelLike, toLevel } from '../record/levels.js';
import { type Check, hasMethod, isFunction } from '../support/options.js';

/** The methods of a `Log`, in the order of their levels. */
export const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'] as const;

export const methodFor = (level: LevelLike): (typeof METHODS)[number] => METHODS[toLevel(level) as Level];

export const LOG: Check = {
  test: (value) =>
    isFunction(value) && [...METHODS, 'enabled', 'child'].every((name) => hasMethod(value, name)),
  accepts: 'the log of a Full provider, or one from cologne/facade',
};
