import { joinKey, requestKey } from '../../support/global.js';
import { type Fields, isError } from '../../support/kinds.js';
import { isObject, isString } from '../../support/options.js';

// What Fastify itself logs about a request, and what `asPino` makes of it.

/** The method with which `fastifyRequestLog` gives a request's logger its `RequestLine`. */
export const JOIN: unique symbol = joinKey() as never;

/** The line that `cologne/http` will write for a request. */
export interface RequestLine {
  requestId: string;
  url: string;
  /** A URL as the line shows it, without the query. */
  pathOf(url: string): string;
  /** Puts an error on the line, if it still can. `otherwise` is called if the line is then left out. */
  take(error: unknown, otherwise: () => void): boolean;
}

/** Fastify logs each request twice. This keeps one line, with both halves, or none where `cologne/http` has its own. */
export function foldRequest(fields: Fields, message: unknown): Fields | undefined {
  if (message === 'incoming request' && isObject(fields.req) && 'raw' in fields.req) return undefined;
  const req =
    (message === 'request completed' || message === 'request errored') &&
    (fields.res as Fields | undefined)?.request;
  if (!isObject(req)) return fields;
  return isObject(req.raw) && requestKey() in req.raw && !fields.err ? undefined : { req, ...fields };
}

/** Whether a call is Fastify's own report of what a route threw, or of a body's stream that failed. */
export function reportsFailure({ req, res, err, ...others }: Fields, message: unknown): boolean {
  if (err == null || Object.keys(others).length > 0) return false;
  if (message === 'response terminated with an error with headers already sent') return true;
  return isObject(res) && 'request' in res && message === (err as Error).message;
}

const QUOTES_URL = /^(Route \S+ not found$|Reply was already sent)/;

/** Takes the query out of those of Fastify's messages that quote the URL. */
export const textWithoutQuery = (text: string, { url, pathOf }: RequestLine): string =>
  QUOTES_URL.test(text) ? text.replace(url, () => pathOf(url)) : text;

/** Takes the query out of the serialized request, and out of an error of Fastify's that quotes the URL. */
export function removeQuery(fields: Fields, line: RequestLine): void {
  const { req, error } = fields;
  if (isObject(req) && isString(req.url)) fields.req = { ...req, url: line.pathOf(req.url) };
  if (!isError(error) || !QUOTES_URL.test(error.message)) return;
  const message = textWithoutQuery(error.message, line);
  const stack = error.stack?.replace(error.message, () => message);
  fields.error = Object.assign(Object.create(Error.prototype), error, { message, stack });
}
