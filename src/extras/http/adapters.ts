import type { IncomingMessage, ServerResponse } from 'node:http';
import { check, FUNCTION, refuse } from '../../support/options.js';
import { IDS } from './ids.js';
import type { RequestLogOptions } from './options.js';
import { ALLOWS, FAILURE, type Tracked, tracker } from './track.js';

/** Wraps a request listener of `node:http`, `node:https` or `node:http2`. */
export function withRequestLog<
  Request extends object = IncomingMessage,
  Response extends object = ServerResponse,
  Result = void,
>(
  listener: (request: Request, response: Response) => Result,
  options: RequestLogOptions<Request, Response> = {},
): (request: Request, response: Response) => Result {
  check('the listener of withRequestLog', listener, FUNCTION);
  const track = tracker('withRequestLog', options);
  return function (this: unknown, request, response) {
    const next = () => listener.call(this, request, response);
    return track(request as IncomingMessage, response as ServerResponse, request, response, next);
  };
}

/** Middleware for Express and Connect. It belongs before all other middleware. */
export function expressRequestLog<
  Request extends IncomingMessage = IncomingMessage,
  Response extends ServerResponse = ServerResponse,
>(
  options: RequestLogOptions<Request, Response> = {},
): (request: Request, response: Response, next: () => void) => void {
  if ('headers' in Object(options))
    refuse('the middleware', 'expressRequestLog(), with its parentheses', expressRequestLog);
  const track = tracker('expressRequestLog', options);
  return (request, response, next) => track(request, response, request, response, next);
}

/** A Fastify plugin. It belongs before all other plugins, and covers the routes of all of them. */
export function fastifyRequestLog<
  Request extends { raw: object } = { raw: IncomingMessage },
  Reply extends { raw: object } = { raw: ServerResponse },
>(options: RequestLogOptions<Request, Reply> = {}): (app: object) => Promise<void> {
  const track = tracker('fastifyRequestLog', options);
  // The part of Fastify that is used, so that neither the code nor the types depend on it.
  interface App {
    addHook(name: 'onRequest', hook: (request: Request, reply: Reply, done: () => void) => void): void;
    addHook(
      name: 'onError',
      hook: (request: Request, reply: Reply, error: unknown, done: () => void) => void,
    ): void;
  }
  const plugin = async (app: object) => {
    (app as App).addHook('onRequest', (request, reply, done) => {
      (request.raw as Tracked)[ALLOWS] = (request as { log?: { [IDS]?: Tracked[typeof ALLOWS] } }).log?.[IDS];
      track(request.raw as IncomingMessage, reply.raw as ServerResponse, request, reply, done);
    });
    (app as App).addHook('onError', (request, _reply, error, done) => {
      (request.raw as Tracked)[FAILURE] = error;
      done();
    });
  };
  // Without `skip-override`, Fastify would keep the hooks to this plugin's own routes.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'cologne',
  });
}
