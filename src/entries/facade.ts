export type { CologneLog } from '../protocol/cologne-log.js';
export { getLogger } from '../protocol/facade.js';
export type { Log } from '../protocol/types.js';
