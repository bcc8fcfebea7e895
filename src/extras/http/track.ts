import { AsyncResource } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Provider } from '../../core/provider.js';
import { defaultProvider } from '../../platform/installed.js';
import { methodFor } from '../../protocol/methods.js';
import type { Log } from '../../protocol/types.js';
import { boundText } from '../../record/cut.js';
import { ERROR, INFO, LEVEL, type LevelLike, WARNING } from '../../record/levels.js';
import { atOnce } from '../../support/at-once.js';
import { isPlain } from '../../support/kinds.js';
import { type Check, check, checkOptions } from '../../support/options.js';
import { emitWithin, whenOver } from './events.js';
import { IDS, type Identified, idsOf, isRequestId } from './ids.js';
import { OPTIONS, type Outcome, type RequestLogOptions } from './options.js';

/** Where an adapter leaves, on Node's request, the error that it failed with. */
export const FAILURE = Symbol('cologne.failure');

/** Where an adapter leaves the framework's own say in whether a line at some level is written. */
export const ALLOWS = Symbol('cologne.allows');

export type Tracked = Identified & {
  originalUrl?: string;
  [FAILURE]?: unknown;
  [ALLOWS]?: ((level: LevelLike) => boolean) | undefined;
};

const MAX_PATH = 2048;
const ANYTHING: Check = [() => true, 'anything'];
const FIELDS: Check = [isPlain, 'a plain object'];
const ID: Check = [isRequestId, '1 to 128 letters, digits or characters of _.:;@=+/|-'];

function pathOf(url: string): string {
  const query = url.indexOf('?');
  let path = query < 0 ? url : url.slice(0, query);
  // A request to a proxy names a whole URL, which may have a user and a password.
  if (path[0] !== '/') path = path.replace(/\/\/[^/]*@/, '//');
  return boundText(path, MAX_PATH, undefined);
}

const usualLevel = ({ status = 0, aborted }: Outcome) =>
  status >= 500 ? ERROR : status >= 400 || aborted ? WARNING : INFO;

/** Calls a function among the options. It runs in an event listener, where a throw would end the process. */
function attempt<Answer>(log: Log, option: string, expected: Check, call: () => Answer): Answer | undefined {
  try {
    const answer = atOnce(call());
    if (answer !== undefined) check('its result', answer, expected);
    return answer;
  } catch (error) {
    log.error(`option "${option}" of cologne/http failed: %error`, { error });
    return undefined;
  }
}

/** Runs `next` in the context of a request, and logs a line when the request is over. */
export type Track<Request, Response> = <Result>(
  incoming: IncomingMessage,
  outgoing: ServerResponse,
  request: Request,
  response: Response,
  next: () => Result,
) => Result;

export function tracker<Request, Response>(
  owner: string,
  options: RequestLogOptions<Request, Response>,
): Track<Request, Response> {
  checkOptions(owner, options, OPTIONS);
  const {
    provider: given,
    name = 'http',
    generateId,
    responseHeader,
    context,
    fields,
    level,
    skip,
  } = options;
  const idHeader =
    options.idHeader === false ? undefined : (options.idHeader ?? 'x-request-id').toLowerCase();
  let cached: { provider: Provider; log: Log } | undefined;

  function identify(log: Log, { headers }: IncomingMessage, request: Request) {
    const offered = idHeader && headers[idHeader];
    const id = isRequestId(offered)
      ? offered
      : generateId && attempt(log, 'generateId', ID, () => generateId(request));
    return idsOf(id ?? randomUUID(), headers.traceparent);
  }

  function writeLine(
    log: Log,
    incoming: Tracked,
    outcome: Outcome,
    request: Request,
    response: Response,
  ): void {
    if (skip && attempt(log, 'skip', ANYTHING, () => skip(request, response))) return;
    const severity =
      (level && attempt(log, 'level', LEVEL, () => level(outcome, request))) ?? usualLevel(outcome);
    if (!log.enabled(severity) || incoming[ALLOWS]?.(severity) === false) return;
    const extra = fields && attempt(log, 'fields', FIELDS, () => fields(request, response));
    const message = outcome.aborted ? '%method %path aborted' : '%method %path %status';
    log[methodFor(severity)](message, outcome, extra);
  }

  return (incoming: Tracked, outgoing, request, response, next) => {
    const began = performance.now();
    const provider = given ?? defaultProvider();
    if (cached?.provider !== provider) cached = { provider, log: provider(name) };
    const { log } = cached;
    // Read now, since routers rewrite the URL.
    const method = incoming.method ?? '';
    const path = pathOf(incoming.originalUrl ?? incoming.url ?? '');
    incoming[IDS] ??= identify(log, incoming, request);
    const ids = incoming[IDS];
    if (responseHeader && !outgoing.headersSent) outgoing.setHeader(responseHeader, ids.requestId);
    const scope = context && attempt(log, 'context', FIELDS, () => ({ ...ids, ...atOnce(context(request)) }));

    return provider.withContext(scope ?? ids, () => {
      const resource = new AsyncResource('cologne.request');
      emitWithin(incoming, resource);
      emitWithin(outgoing, resource);
      whenOver(incoming, outgoing, (aborted) => {
        const status = aborted && !outgoing.headersSent ? undefined : outgoing.statusCode;
        const durationMs = Math.round((performance.now() - began) * 1000) / 1000;
        const outcome: Outcome = { method, path, status, durationMs };
        if (aborted) outcome.aborted = true;
        if (incoming[FAILURE] !== undefined) outcome.error = incoming[FAILURE];
        // The connection's own `close` event belongs to no request.
        if (aborted)
          resource.runInAsyncScope(writeLine, undefined, log, incoming, outcome, request, response);
        else writeLine(log, incoming, outcome, request, response);
      });
      return next();
    });
  };
}
