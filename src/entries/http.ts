export { expressRequestLog, fastifyRequestLog, withRequestLog } from '../http/adapters.js';
export { type RequestIds, requestIds } from '../http/ids.js';
export type { Outcome, RequestLogOptions } from '../http/options.js';
