import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { type Check, check, checkOptions, integer, isString, refuse, STRING } from '../../support/options.js';
import { isolate } from './isolate.js';
import { LOADING_ADAPTER } from './job.js';
import { locate } from './locate.js';
import { RULES } from './rules/index.js';
import type { ConformanceLevel, ConformanceReport, ConformOptions, RuleResult, Verdict } from './types.js';

const MODULE: Check = [
  (value) => value instanceof URL || (isString(value) && value !== ''),
  'the name, path or file URL of a module, which the kit loads in other processes',
];

const OPTIONS: Record<keyof ConformOptions, Check> = {
  adapter: MODULE,
  level: [(value) => value === 'core' || value === 'full', 'core or full'],
  rules: [(value) => Array.isArray(value) && value.length > 0, 'an array of one or more rule ids'],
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
  const chosen = RULES.filter((rule) => options.rules?.includes(rule.id) ?? true);
  const firstId = chosen[0]?.id as string;
  // The first rule goes alone: it shows whether there is a provider, and what level that claims.
  const { claims, ...first } = await isolate({ ...job, rule: firstId }, cwd);
  if (first.reason?.startsWith(LOADING_ADAPTER)) throw new Error(`cologne: ${first.reason}`);
  const level = options.level ?? claims ?? 'core';

  const checked = new Set([firstId]);
  const judge = async (id: string, itsLevel: ConformanceLevel): Promise<Verdict> => {
    if (id === firstId) return first;
    // Every rule would fail for the same reason, perhaps each after a full timeout.
    if (!claims) return { status: 'skip', reason: 'there is no provider to check' };
    if (itsLevel === 'full' && level === 'core' && !options.rules)
      return {
        status: 'skip',
        reason: options.level ? 'only Core was asked for' : 'the provider has no spec',
      };
    checked.add(id);
    const { claims: _, ...verdict } = await isolate({ ...job, rule: id }, cwd);
    return verdict;
  };
  const results = await inParallel(
    chosen,
    async ({ id, level, title }): Promise<RuleResult> => ({ id, level, title, ...(await judge(id, level)) }),
  );

  const failed = new Set(results.filter((result) => result.status === 'fail').map((result) => result.id));
  const isMet = (wanted: ConformanceLevel) =>
    RULES.every((rule) => rule.level !== wanted || (checked.has(rule.id) && !failed.has(rule.id)));
  const meets = !isMet('core') ? null : isMet('full') ? 'full' : 'core';
  return { ok: failed.size === 0, level, meets, results };
}
