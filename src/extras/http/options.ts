import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Provider } from '../../core/provider.js';
import { PROVIDER } from '../../platform/installed.js';
import type { LevelLike } from '../../record/levels.js';
import { type Check, FUNCTION, isString, STRING } from '../../support/options.js';

/** How a request went: the fields of its line. */
export interface Outcome {
  method: string;
  /** Without the query, which often holds secrets. */
  path: string;
  /** Missing if the request was aborted before a status was sent. */
  status?: number;
  durationMs: number;
  /** The connection closed before the response was complete. */
  aborted?: true;
  /** What a Fastify route or hook threw. */
  error?: unknown;
}

/** The functions get the framework's own request and response. If one fails, that is logged as an error. */
export interface RequestLogOptions<Request = IncomingMessage, Response = ServerResponse> {
  /** Default: the Cologne provider on `process.logging`, or else `cologne`. */
  provider?: Provider;
  /** The name that the lines are logged under. Default `http`. */
  name?: string;
  /** The header whose value, if it is well-formed, becomes the request id. Default `x-request-id`. */
  idHeader?: string | false;
  /** Makes the id of a request that brings none. Default: a random UUID. */
  generateId?: (request: Request) => string;
  /** A header in which the response tells the request id. Default: none. */
  responseHeader?: string;
  /** More fields for every record of the request. Called at its start. */
  context?: (request: Request) => object | undefined;
  /** More fields for the line. Called at the end, if the line will be written. */
  fields?: (request: Request, response: Response) => object | undefined;
  /** The line's level. Default, and for `undefined`: error from status 500, warning from 400 or if aborted. */
  level?: (outcome: Readonly<Outcome>, request: Request) => LevelLike | undefined;
  /** Whether to leave the line out. Called at the end. Other records still get the request's ids. */
  skip?: (request: Request, response: Response) => unknown;
}

const isHeaderName = (value: unknown) => isString(value) && /^[\w!#$%&'*+.^`|~-]+$/.test(value);

export const OPTIONS: Record<keyof RequestLogOptions, Check> = {
  provider: PROVIDER,
  name: STRING,
  idHeader: [(value) => value === false || isHeaderName(value), "a header's name or false"],
  generateId: FUNCTION,
  responseHeader: [isHeaderName, "a header's name"],
  context: FUNCTION,
  fields: FUNCTION,
  level: FUNCTION,
  skip: FUNCTION,
};
