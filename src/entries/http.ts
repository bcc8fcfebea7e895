export { expressRequestLog, fastifyRequestLog, withRequestLog } from '../extras/http/adapters.js';
export { type RequestIds, requestIds } from '../extras/http/ids.js';
export type { Outcome, RequestLogOptions } from '../extras/http/options.js';
