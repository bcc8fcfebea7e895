import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { type Check, check, checkOptions, integer, isString, refuse, STRING } from '../../support/options.js';
import { LEVEL_NAMES } from './format.js';
import { isolate } from './isolate.js';
import { LOADING_ADAPTER } from './job.js';
import { locate } from './locate.js';
import { RULES } from './rules/index.js';
import type { ConformanceLevel, ConformanceReport, ConformOptions, RuleResult, Verdict } from './types.js';

const LEVELS: ConformanceLevel[] = ['core', 'calls', 'full'];

const MODULE: Check = {
  test: (value) => value instanceof URL || (isString(value) && value !== ''),
  accepts: 'the name, path or file URL of a module, which the kit loads in other processes',
};

const OPTIONS: Record<keyof ConformOptions, Check> = {
  adapter: MODULE,
  level: {
    test: (value) => LEVELS.includes(value as never),
    accepts: 'core or full, or calls for a provider with its own output',
  },
  rules: {
    test: (value) => Array.isArray(value) && value.length > 0,
    accepts: 'an array of one or more rule ids',
  },
  timeout: integer(1, 3_600_000),
  cwd: STRING,
};

const MAX_PROCESSES = 8;

/** Like `Promise.all` over `items.map(work)`, with no more at once than the machine has cores. */
async function inParallel<Item, Result>(items: Item[], work: (item: Item) => Promise<Result>) {
  const results: Result[] = [];
  const queue = items.entries();
  const lane = async () => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), MAX_PROCESSES) }, lane));
  return results;
}

/** Checks the provider that `module` exports. Rejects for wrong usage only, never for what a provider does. */
export async function conform(
  module: string | URL,
  options: ConformOptions = {},
): Promise<ConformanceReport> {
  check('the provider to check', module, MODULE);
  checkOptions('conform', options, OPTIONS);
  const ids = RULES.map((rule) => rule.id);
  for (const id of options.rules ?? [])
    if (!ids.includes(id)) refuse('a rule', `one of ${ids.join(', ')}`, id);

  const cwd = resolve(options.cwd ?? '.');
  const job = {
    provider: locate('the provider', module, cwd),
    adapter: options.adapter && locate('the adapter', options.adapter, cwd),
    timeout: options.timeout ?? 10_000,
  };
  const named = RULES.filter((rule) => options.rules?.includes(rule.id) ?? true);
  // The first rule goes alone: it shows whether there is a provider, and what that claims.
  const { claims, ...first } = await isolate({ ...job, rule: named[0]?.id as string }, cwd);
  if (first.reason?.startsWith(LOADING_ADAPTER)) throw new Error(`cologne: ${first.reason}`);
  const level = options.level ?? claims?.level ?? 'core';
  // Core is the same in every version, and Calls came with 1.1.
  const minor = options.level === 'core' ? 0 : level === 'calls' ? 1 : (claims?.minor ?? 0);
  const inForce = RULES.filter(({ since = 0 }) => since <= minor);

  const met = new Set<unknown>();
  const judge = async (rule: (typeof RULES)[number]): Promise<Verdict> => {
    // Every rule would fail for the same reason, perhaps each after a full timeout.
    if (!claims)
      return rule === named[0] ? first : { status: 'skip', reason: 'there is no provider to check' };
    if (!inForce.includes(rule))
      return { status: 'skip', reason: `the provider does not claim version 1.${rule.since}` };
    if (level !== 'full' && LEVELS.indexOf(rule.level) > LEVELS.indexOf(level) && !options.rules)
      return {
        status: 'skip',
        reason: options.level ? `only ${LEVEL_NAMES[level]} was asked for` : 'the provider has no spec',
      };
    const { claims: _, ...verdict } =
      rule === named[0] ? { claims, ...first } : await isolate({ ...job, rule: rule.id }, cwd);
    if (verdict.status !== 'fail') met.add(rule);
    return verdict;
  };
  const results = await inParallel(
    options.rules ? named : inForce,
    async (rule): Promise<RuleResult> => ({
      id: rule.id,
      level: rule.level,
      title: rule.title,
      ...(await judge(rule)),
    }),
  );

  // The rules are in the order of their levels, so a level is met if it lies before the first rule that is not.
  const unmet = inForce.find((rule) => !met.has(rule));
  const meets =
    inForce.slice(0, unmet && inForce.indexOf(unmet)).findLast((rule) => rule.level !== unmet?.level)
      ?.level ?? null;
  return { ok: results.every(({ status }) => status !== 'fail'), level, meets, results };
}
