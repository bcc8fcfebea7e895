import { escapeControls } from '../../support/escape.js';
import type { ConformanceReport, RuleResult } from './types.js';

export const LEVEL_NAMES = { core: 'Core', calls: 'Calls', full: 'Full' };

/** A report as text: a line a rule, the reason below each failure, and a summary. */
export function formatReport({ results, meets }: ConformanceReport): string {
  const lines: string[] = [];
  const skipped = new Map<string, string[]>();
  for (const { id, title, status, reason = '' } of results) {
    if (status === 'skip') skipped.set(reason, [...(skipped.get(reason) ?? []), id]);
    else lines.push(`${status === 'pass' ? 'pass' : 'FAIL'}  ${id.padEnd(7)}  ${title}`);
    if (status === 'fail') lines.push(`${' '.repeat(15)}${reason}`);
  }
  for (const [reason, ids] of skipped)
    lines.push(`skip  ${ids.length > 1 ? `${ids.length} rules` : ids[0]?.padEnd(7)}  ${reason}`);

  const count = (status: RuleResult['status']) => results.filter((result) => result.status === status).length;
  const counts = `${count('pass')} passed, ${count('fail')} failed, ${count('skip')} skipped.`;
  lines.push('', meets ? `${counts} The provider meets ${LEVEL_NAMES[meets]}.` : counts);
  return lines.map(escapeControls).join('\n');
}
