import type { IncomingMessage, ServerResponse } from 'node:http';
import { check, FUNCTION, refuse } from '../../support/options.js';
import { exchangeOf } from './exchange.js';
import type { RequestLogOptions } from './options.js';
import { tracker } from './track.js';

/** Wraps a `request` listener of `node:http`, `node:https` or `node:http2`, or an `upgrade` listener. */
export function withRequestLog<
  Request extends object = IncomingMessage,
  Response extends object = ServerResponse,
  Result = void,
>(
  // biome-ignore lint/suspicious/noExplicitAny: what follows depends on the event, such as the `head` of an upgrade.
  listener: (request: Request, response: Response, ...rest: any[]) => Result,
  options: RequestLogOptions<Request, Response> = {},
): (request: Request, response: Response, ...rest: unknown[]) => Result {
  check('the listener of withRequestLog', listener, FUNCTION);
  const track = tracker('withRequestLog', options);
  return function (this: unknown, request, response, ...rest) {
    const next = () => listener.call(this, request, response, ...rest);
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
  return (request, response, next) => track(request, response, request, response, () => next());
}

/**
 * Error middleware for Express and Connect: puts the error on the request's line, and passes it on. It belongs after
 * the routes and before other error middleware. An error that comes after the line gets a record of its own.
 */
export function expressErrorLog(): (
  error: unknown,
  request: IncomingMessage,
  response: ServerResponse,
  next: (error: unknown) => void,
) => void;
export function expressErrorLog(...args: unknown[]) {
  if (args.length > 0) refuse('the middleware', 'expressErrorLog(), with empty parentheses', args[0]);
  // Express knows error middleware by its four parameters.
  return (error: unknown, request: object, _response: unknown, next: (error: unknown) => void) => {
    const exchange = exchangeOf(request);
    if (exchange && exchange.error !== error) {
      const { isOver, mounts, method, path } = exchange;
      exchange.error = error;
      if (isOver) mounts[0]?.log.error('%method %path failed', { method, path, error });
    }
    next(error);
  };
}
