import { LEVEL, OFF, toLevel } from '../record/levels.js';
import { namePattern } from '../record/names.js';
import { isString, refuse } from '../support/options.js';

interface Rule {
  names: RegExp;
  /** How many characters of a name the rule spells out. */
  specificity: number;
  /** The least severe level that passes. */
  threshold: number;
}

/** Level rules, the most specific first. */
export type Rules = readonly Rule[];

/** Reads `warn,request=debug,db:*=off`, or one level. */
export function parseRules(given: unknown, source: string): Rules {
  const levels = `${LEVEL.accepts}, or off`;
  if (!isString(given) && typeof given !== 'number') {
    refuse(source, `a level (${levels}) or rules such as "warn,db:*=debug"`, given);
  }
  const rules: Rule[] = [];
  for (const rule of `${given}`.split(',')) {
    if (!rule.trim()) continue;
    const equals = rule.lastIndexOf('=');
    const name = equals < 0 ? '*' : rule.slice(0, equals).trim();
    const word = rule.slice(equals + 1).trim();
    const threshold = word.toLowerCase() === 'off' ? OFF : toLevel(word);
    if (!name) refuse(`a rule of ${source}`, 'a level or name=level', rule);
    if (threshold === undefined) refuse(`the level in rule "${rule.trim()}" of ${source}`, levels, word);
    rules.unshift({ names: namePattern(name), specificity: name.replaceAll('*', '').length, threshold });
  }
  // The sort is stable, so of two equally specific rules the later one stays in front.
  return rules.sort((a, b) => b.specificity - a.specificity);
}

/** The threshold of the first rule that covers `name`. */
export const thresholdIn = (rules: Rules | undefined, name: string): number | undefined =>
  rules?.find((rule) => rule.names.test(name))?.threshold;
