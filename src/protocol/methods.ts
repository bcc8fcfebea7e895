import type { Level } from '../generated/log-json.js';
import { type LevelLike, toLevel } from '../record/levels.js';

/** The methods of a `Log`, in the order of their levels. */
export const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'] as const;

export const methodFor = (level: LevelLike): (typeof METHODS)[number] => METHODS[toLevel(level) as Level];
