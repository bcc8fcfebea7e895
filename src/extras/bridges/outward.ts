import { KEYWORDS } from '../../generated/constants.js';
import type { LevelKeyword } from '../../generated/log-json.js';
import { fieldsOf, freeKey } from '../../record/header.js';
import type { Logger, LogRecord } from '../../record/types.js';
import { shared } from '../../support/global.js';
import type { Fields } from '../../support/kinds.js';
import { check, checkOptions, isObject, OBJECT, STRING } from '../../support/options.js';

export interface OutwardOptions {
  /** The key for a record's `_from`. Default `name`, or `logger` where the other logger has a `name` itself. */
  nameKey?: string;
  /**
   * The other logger's name for a level, such as `{ notice: 'audit' }`. Default: its level of the same name, or else
   * the closest one, such as `fatal` or `error` for crit and `info` for notice.
   */
  levels?: Partial<Record<LevelKeyword, string>>;
}

/** For each level, the names that other loggers have for it, the closest first. */
const LEVEL_NAMES: Record<LevelKeyword, string[]> = {
  emerg: ['emerg', 'fatal', 'alert', 'crit', 'error'],
  alert: ['alert', 'fatal', 'crit', 'error'],
  crit: ['crit', 'fatal', 'error'],
  error: ['error'],
  warning: ['warning', 'warn'],
  notice: ['notice', 'info'],
  info: ['info'],
  debug: ['debug', 'verbose', 'trace'],
};

/** Checks the options, and gives the name among `known` for each level from 0 to 7. */
export function levelNames(owner: string, options: OutwardOptions, known: string[]): string[] {
  checkOptions(owner, options, { nameKey: STRING, levels: OBJECT });
  const { levels = {} } = options;
  for (const key of Object.keys(levels)) {
    check(`a key of option "levels" of ${owner}`, key, {
      test: () => Object.hasOwn(LEVEL_NAMES, key),
      accepts: `one of ${KEYWORDS.join(', ')}`,
    });
  }
  return KEYWORDS.map((keyword) => {
    const name = levels[keyword] ?? LEVEL_NAMES[keyword].find((candidate) => known.includes(candidate));
    check(`option "levels.${keyword}" of ${owner}`, name, {
      test: () => known.includes(name as string),
      accepts: `one of the logger's levels (${known.join(', ')})`,
    });
    return name as string;
  });
}

/**
 * One bridge for each outside logger and options. A provider takes a logger only once, so set-up that runs again
 * does not write each record twice.
 */
export function oneBridge(target: object, { nameKey, levels }: OutwardOptions, create: () => Logger): Logger {
  const byTarget = shared('bridges', () => new WeakMap<object, Map<string, Logger>>());
  const bridges = byTarget.get(target) ?? new Map<string, Logger>();
  const key = JSON.stringify([nameKey, levels]);
  const bridge = bridges.get(key) ?? create();
  byTarget.set(target, bridges.set(key, bridge));
  return bridge;
}

const holderOf = (keys: readonly string[]) => Object.fromEntries(keys.map((key) => [key, true]));

/** Adds `fields` to `target`. A key that is there already, or is `taken`, gets `_` appended until it is free. */
export function addFree(target: Fields, fields: Fields, taken: readonly string[] = []): Fields {
  for (const [key, value] of Object.entries(fields)) {
    // `in` also finds the keys of Object.prototype, which other loggers trip over.
    const isUsed = key in target || taken.includes(key);
    target[isUsed ? freeKey(key, target, fields, holderOf(taken)) : key] = value;
  }
  return target;
}

/** The sender's name as a field. */
export function nameField(record: LogRecord, options: OutwardOptions, taken: readonly string[]): Fields {
  const key = options.nameKey ?? (taken.includes('name') ? 'logger' : 'name');
  return addFree({}, { [key]: record._from }, taken);
}

/** A record's fields and optional header. They are copied: serialisers and formats change what they get. */
export function copyFields(record: LogRecord): Fields {
  const fields = fieldsOf(record);
  return Object.values(fields).some(isObject) ? structuredClone(fields) : fields;
}
