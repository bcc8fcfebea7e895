export { type ProcessFieldsOptions, processFields } from '../extras/process/fields.js';
export { flushOnSignals } from '../extras/process/signals.js';
export { logUncaught } from '../extras/process/uncaught.js';
