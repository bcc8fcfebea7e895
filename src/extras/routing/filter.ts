import { DEBUG, LEVEL, type LevelLike, toLevel } from '../../record/levels.js';
import { namePattern } from '../../record/names.js';
import type { LogRecord } from '../../record/types.js';
import { checkOptions, FUNCTION } from '../../support/options.js';
import { ask, type LoggerLike, outletTo, STRINGS, type Wrapper, wrap } from './wrapper.js';

type Predicate = (record: LogRecord) => unknown;

/** A record passes when it meets every condition that is given. */
export interface FilterOptions {
  /** The record has this level or a more severe one. Default: any level. */
  level?: LevelLike;
  /** The record has one of these names, or a name nested below one; `*` is a wildcard. Default: any name. */
  name?: string | readonly string[];
  /** The record has none of these names, which match as those of `name` do. Default: none is excluded. */
  except?: string | readonly string[];
  /**
   * This function returns a truthy value for the record. If it throws or returns a promise, `onError` is called and
   * the record passes. Default: none.
   */
  where?: Predicate;
}

function matcher(names: string | readonly string[]): (name: string) => boolean {
  const patterns = [names].flat().map(namePattern);
  return (name) => patterns.some((pattern) => pattern.test(name));
}

/** Gives `logger` the records that meet the conditions. A function as `conditions` is short for `{ where }`. */
export function filter(logger: LoggerLike, conditions: FilterOptions | Predicate): Wrapper {
  const options = typeof conditions === 'function' ? { where: conditions } : conditions;
  checkOptions<FilterOptions>('filter', options, {
    level: LEVEL,
    name: STRINGS,
    except: STRINGS,
    where: FUNCTION,
  });
  const { level, name = '*', except = [], where }: FilterOptions = options;
  const outlet = outletTo('filter', logger);
  const threshold = toLevel(level) ?? DEBUG;
  const included = matcher(name);
  const excluded = matcher(except);
  return wrap(outlet, (record) => {
    if (record._level > threshold || !included(record._from) || excluded(record._from)) return;
    if (!where || ask(outlet, where, record, true)) outlet.send(record);
  });
}
