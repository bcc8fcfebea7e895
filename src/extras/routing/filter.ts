import { DEBUG, LEVEL, type LevelLike, toLevel } from '../../record/levels.js';
import { namePattern } from '../../record/names.js';
import type { LogRecord } from '../../record/types.js';
import { checkOptions, FUNCTION } from '../../support/options.js';
import { ask, type LoggerLike, outletTo, STRINGS, type Wrapper, wrap } from './wrapper.js';

type Predicate = (record: LogRecord) => unknown;

/** A record passes when it meets every condition that is given. */
export interface FilterOptions {
  /** This level or worse. */
  level?: LevelLike;
  /** One of these names, or one nested below it; `*` is a wildcard. */
  name?: string | readonly string[];
  /** None of these names, nor one nested below it. */
  except?: string | readonly string[];
  where?: Predicate;
}

function matcher(names: string | readonly string[]): (name: string) => boolean {
  const patterns = [names].flat().map(namePattern);
  return (name) => patterns.some((pattern) => pattern.test(name));
}

/** Gives `logger` the records that meet the conditions. If a predicate fails, the record passes. */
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
