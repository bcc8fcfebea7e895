import { KEYWORDS } from '../generated/constants.js';
import type { Level, LevelKeyword } from '../generated/log-json.js';
import type { Check } from '../support/options.js';

/** A severity as people give it: a number, a keyword, or `warn`. */
export type LevelLike = Level | LevelKeyword | 'warn';

export const EMERG = 0;
export const ALERT = 1;
export const CRIT = 2;
export const ERROR = 3;
export const WARNING = 4;
export const NOTICE = 5;
export const INFO = 6;
export const DEBUG = 7;
/** A threshold that no level passes. */
export const OFF = -1;

/** Names that other loggers have, and Cologne's logs too. */
export type Alias = 'fatal' | 'trace';

const OTHER_NAMES: Record<string, string> = { warn: 'warning', fatal: 'crit', trace: 'debug' };

/** The level that a number, digit or keyword in any letter case stands for. */
export function toLevel(value: unknown): Level | undefined {
  if (typeof value === 'number') return value in KEYWORDS ? (value as Level) : undefined;
  if (typeof value !== 'string') return undefined;
  const word = value.toLowerCase();
  return toLevel(/^\d$/.test(word) ? +word : KEYWORDS.indexOf((OTHER_NAMES[word] ?? word) as LevelKeyword));
}

export const LEVEL: Check = {
  test: (value) => toLevel(value) !== undefined,
  accepts: `${KEYWORDS.join(', ')}, warn or 0 to 7`,
};
