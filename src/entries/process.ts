export { flushOnSignals, logUncaught } from '../extras/process/exits.js';
export { type ProcessFieldsOptions, processFields } from '../extras/process/fields.js';
