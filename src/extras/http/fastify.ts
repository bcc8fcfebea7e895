import type { IncomingMessage, ServerResponse } from 'node:http';
import type { LevelLike } from '../../record/levels.js';
import { joinKey } from '../../support/global.js';
import { type Exchange, exchangeOf, pathOf } from './exchange.js';
import { type RequestIds, requestIds } from './ids.js';
import type { RequestLogOptions } from './options.js';
import { tracker } from './track.js';

/** A method of the loggers of `asPino`. `RequestLine` in bridges/fastify-calls.ts describes its argument. */
const JOIN: unique symbol = joinKey() as never;

// The parts of Fastify that are used, so that neither the code nor the types depend on it.
interface Logger {
  [JOIN]?(line: object): (level: LevelLike) => boolean;
  bindings(): { reqId?: unknown };
  child(bindings: object): Logger;
}
interface FastifyRequest {
  raw: IncomingMessage;
  id?: unknown;
  log?: Logger;
}
interface App<Request, Reply> {
  addHook(name: 'onRequest', hook: (request: Request, reply: Reply, done: () => void) => void): void;
  addHook(
    name: 'onError',
    hook: (request: Request, reply: Reply, error: unknown, done: () => void) => void,
  ): void;
}

/** The ids that Fastify makes by default. They count from 1 in every process, so they tell no requests apart. */
const DEFAULT_ID = /^req-[\da-z]{1,6}$/;

/** Whether the server was made with `genReqId`, whose ids may look like the default ones. No public member says so. */
function hasGenReqId(app: object | null): boolean {
  if (!app) return false;
  const key = Object.getOwnPropertySymbols(app).find(({ description }) => description === 'fastify.options');
  if (!key) return hasGenReqId(Object.getPrototypeOf(app));
  return Boolean((app as Record<symbol, { genReqId?: unknown }>)[key]?.genReqId);
}

/** Where Fastify logs through `asPino`, keeps the request's logger from repeating or contradicting the line. */
function joinLogger(request: FastifyRequest, reply: object, exchange: Exchange): void {
  if (!request.log?.[JOIN]) return;
  // Joining changes the logger, and a `childLoggerFactory` may give the same one to all requests.
  if (request.log.bindings().reqId !== request.id) {
    request.log = request.log.child({});
    Object.assign(reply, { log: request.log });
  }
  exchange.allows = request.log[JOIN]?.({
    requestId: (requestIds(request) as RequestIds).requestId,
    pathOf,
    url: request.raw.url ?? '',
    take(error: unknown, otherwise: () => void) {
      if (exchange.isOver || exchange.otherwise || (exchange.error ?? error) !== error) return false;
      exchange.error = error;
      exchange.otherwise = otherwise;
      return true;
    },
  });
}

/**
 * A Fastify plugin. It belongs before all other plugins, and covers the routes of all of them. Where the application
 * makes Fastify's ids, as with `genReqId`, they are the request ids too, unless `generateId` is given.
 */
export function fastifyRequestLog<
  Request extends { raw: object } = { raw: IncomingMessage },
  Reply extends { raw: object } = { raw: ServerResponse },
>(options: RequestLogOptions<Request, Reply> = {}): (app: object) => Promise<void> {
  const track = tracker('fastifyRequestLog', options);
  const plugin = async (app: object) => {
    const makesIds = hasGenReqId(app);
    const hooks = app as App<Request & FastifyRequest, Reply>;
    hooks.addHook('onRequest', (request, reply, done) => {
      const id = String(request.id ?? '');
      const next = (exchange: Exchange) => {
        joinLogger(request, reply, exchange);
        done();
      };
      const ownId = makesIds || !DEFAULT_ID.test(id) ? id : undefined;
      track(request.raw, reply.raw as ServerResponse, request, reply, next, ownId);
    });
    hooks.addHook('onError', (request, _reply, error, done) => {
      const exchange = exchangeOf(request.raw);
      if (exchange) exchange.error = error;
      done();
    });
  };
  // Without `skip-override`, Fastify would keep the hooks to this plugin's own routes.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'cologne',
  });
}
