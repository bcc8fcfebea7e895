export { flushOnSignals, logUncaught } from '../process/exits.js';
