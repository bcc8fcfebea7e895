import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Provider } from '../../core/provider.js';
import type { LevelRules } from '../../core/settings.js';
import { PROVIDER } from '../../platform/installed.js';
import type { Log } from '../../protocol/types.js';
import type { LevelLike } from '../../record/levels.js';
import { atOnce } from '../../support/at-once.js';
import { isPlain } from '../../support/kinds.js';
import { type Check, check, FUNCTION, isString, STRING } from '../../support/options.js';

/** How a request went: the fields of its line. */
export interface Outcome {
  /** Such as `GET`. */
  method: string;
  /** As it came, cut at 2,048 characters, and without the query, which often holds secrets. */
  path: string;
  /** Missing if the request was aborted before a status was sent. */
  status?: number;
  /** Until the last byte was handed to the system, or the connection closed. */
  durationMs: number;
  /** The connection closed before the response was complete. */
  aborted?: true;
  /**
   * Why the request was aborted: the `client` left, a `timeout` of the server passed, an `error` cut the response
   * short, or the `server` closed the connection without an error, as at a shutdown.
   */
  abortReason?: 'client' | 'timeout' | 'error' | 'server';
  /** What the body's stream failed with, a Fastify route or hook threw, or `expressErrorLog()` got. */
  error?: unknown;
}

/**
 * The functions get the framework's own request and response. If one throws, or returns a promise or a wrong value,
 * that is logged as an error and the default applies.
 */
export interface RequestLogOptions<Request = IncomingMessage, Response = ServerResponse> {
  /**
   * Only this provider's records get the request's ids and rules. Default: the Cologne provider that is on
   * `process.logging` when a request comes, or else `cologne`.
   */
  provider?: Provider;
  /** The name that the lines are logged under. With another, `holdUntilError` needs its `done`. Default `http`. */
  name?: string;
  /**
   * The header whose value becomes the request id, if it comes once and has 1 to 128 ASCII letters, digits or
   * characters of `_.:;@=+/|-`. With `false`, no client chooses its id. Default `x-request-id`.
   */
  idHeader?: string | false;
  /** Makes the id of a request that brings none. Default: a random UUID. */
  generateId?: (request: Request) => string;
  /** A header in which the response tells the request id. Default: none. */
  responseHeader?: string;
  /** More fields for every record of the request. Called at its start. Default: none. */
  context?: (request: Request) => object | undefined;
  /**
   * Level rules for the request and its line, as for `withLevel`: `'debug'`, or `'warn,db=debug'`. Called at the
   * request's start. Default, and for `undefined`, `null` or `false`: the provider's rules apply.
   */
  rules?: (request: Request) => LevelRules | false | null | undefined;
  /**
   * More fields for the line. They win over its own, so `{ path: request.url }` logs the query. Called at the end,
   * if the line will be written. Default: none.
   */
  fields?: (request: Request, response: Response) => object | undefined;
  /**
   * The line's level. Default, and for `undefined`: error from status 500 or if an error aborted the request, warning
   * from 400 or if anything else did, and otherwise info.
   */
  level?: (outcome: Readonly<Outcome>, request: Request) => LevelLike | undefined;
  /** Whether to leave the line out. Called at the end. Other records still get the request's ids. Default: no. */
  skip?: (request: Request, response: Response) => unknown;
}

const isHeaderName = (value: unknown) => isString(value) && /^[\w!#$%&'*+.^`|~-]+$/.test(value);

export const OPTIONS: Record<keyof RequestLogOptions, Check> = {
  provider: PROVIDER,
  name: STRING,
  idHeader: { test: (value) => value === false || isHeaderName(value), accepts: "a header's name or false" },
  generateId: FUNCTION,
  responseHeader: { test: isHeaderName, accepts: "a header's name" },
  context: FUNCTION,
  rules: FUNCTION,
  fields: FUNCTION,
  level: FUNCTION,
  skip: FUNCTION,
};

export const ANYTHING: Check = { test: () => true, accepts: 'anything' };
export const FIELDS: Check = { test: isPlain, accepts: 'a plain object' };

/** Calls a function among the options. It runs in an event listener, where a throw would end the process. */
export function ask<Answer>(
  log: Log,
  option: string,
  expected: Check,
  call: () => Answer,
): Answer | undefined {
  try {
    const answer = atOnce(call());
    if (answer !== undefined) check('its result', answer, expected);
    return answer;
  } catch (error) {
    log.error(`option "${option}" of cologne/http failed: %error`, { error });
    return undefined;
  }
}
