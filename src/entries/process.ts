export { flushOnSignals, logUncaught } from '../process/exits.js';
export { type ProcessFieldsOptions, processFields } from '../process/fields.js';
