import type { ConformanceLevel } from '../types.js';
import { CALLS_RULES } from './calls.js';
import { CONTEXT_RULES } from './context.js';
import { CORE_RULES } from './core.js';
import { LOG_FUNCTION_RULES } from './log-function.js';
import { MESSAGE_RULES } from './message.js';
import { RECORD_RULES } from './record.js';
import type { Rule } from './rule.js';

const at = (level: ConformanceLevel, rules: Rule[]) => rules.map((rule) => ({ ...rule, level }));

/** In the order of their ids. Records are a matter of Full providers only. */
export const RULES: (Rule & { level: ConformanceLevel })[] = [
  ...at('core', CORE_RULES),
  ...at('calls', CALLS_RULES),
  ...at('full', [...LOG_FUNCTION_RULES, ...CONTEXT_RULES, ...MESSAGE_RULES, ...RECORD_RULES]),
];
