export { expressErrorLog, expressRequestLog, withRequestLog } from '../extras/http/adapters.js';
export { fastifyRequestLog } from '../extras/http/fastify.js';
export { type RequestIds, requestIds } from '../extras/http/ids.js';
export type { Outcome, RequestLogOptions } from '../extras/http/options.js';
