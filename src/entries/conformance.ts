export { conform } from '../conformance/conform.js';
export { formatReport } from '../conformance/format.js';
export type { Adapter, ConformanceReport, ConformOptions, RuleResult } from '../conformance/types.js';
