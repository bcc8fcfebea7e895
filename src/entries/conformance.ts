export { conform } from '../tools/conformance/conform.js';
export { formatReport } from '../tools/conformance/format.js';
export type { Adapter, ConformanceReport, ConformOptions, RuleResult } from '../tools/conformance/types.js';
