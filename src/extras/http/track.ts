import { AsyncResource } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { CurrentProvider, Provider } from '../../core/provider.js';
import type { LevelRules } from '../../core/settings.js';
import { defaultProvider } from '../../platform/installed.js';
import type { Log } from '../../protocol/types.js';
import { atOnce } from '../../support/at-once.js';
import { attempt } from '../../support/kinds.js';
import { type Check, check, checkOptions, hasMethod } from '../../support/options.js';
import { Exchange, exchangeOf } from './exchange.js';
import { IDS, type Identified, idsOf, isRequestId } from './ids.js';
import type { Mount } from './line.js';
import { ANYTHING, ask, FIELDS, OPTIONS, type RequestLogOptions } from './options.js';

const ID: Check = { test: isRequestId, accepts: '1 to 128 letters, digits or characters of _.:;@=+/|-' };
const WITH_LEVEL: Check = {
  test: (provider) => hasMethod(provider, 'withLevel'),
  accepts: 'from a version of Cologne that has withLevel',
};

/** What the option `rules` gives for a request, if the provider can use it. */
function rulesFor({ provider, log, options, request }: Mount): LevelRules | undefined {
  return ask(log, 'rules', ANYTHING, () => {
    const rules = atOnce(options.rules?.(request));
    if (rules == null || rules === false) return undefined;
    check('the provider', provider, WITH_LEVEL);
    // A trial, since around the real callback bad rules could not be told from an error of the application.
    return (provider as CurrentProvider).withLevel(rules, () => rules);
  });
}

/**
 * Runs `next` in the context of a request, and logs a line when the request is over. `frameworkId` is an id that the
 * application has given the request through its framework.
 */
export type Track<Request, Response> = <Result>(
  incoming: IncomingMessage,
  outgoing: ServerResponse,
  request: Request,
  response: Response,
  next: (exchange: Exchange) => Result,
  frameworkId?: string,
) => Result;

export function tracker<Request, Response>(
  owner: string,
  given: RequestLogOptions<Request, Response>,
): Track<Request, Response> {
  checkOptions(owner, given, OPTIONS);
  const { provider: ownProvider, name = 'http', generateId, responseHeader, context } = given;
  const { rules, fields, level, skip } = given;
  const options = { rules, fields, level, skip } as Mount['options'];
  if (rules && ownProvider) check(`with "rules", option "provider" of ${owner}`, ownProvider, WITH_LEVEL);
  const idHeader = given.idHeader === false ? undefined : (given.idHeader ?? 'x-request-id').toLowerCase();
  let cached: { provider: Provider; log: Log } | undefined;

  function idOf(log: Log, { headers }: IncomingMessage, request: Request, frameworkId?: string): string {
    if (frameworkId && !generateId) return frameworkId;
    const offered = idHeader && headers[idHeader];
    if (isRequestId(offered)) return offered;
    return (generateId && ask(log, 'generateId', ID, () => generateId(request))) ?? randomUUID();
  }

  return (incoming: Identified, outgoing, request, response, next, frameworkId) => {
    const began = performance.now();
    const provider = ownProvider ?? defaultProvider();
    if (cached?.provider !== provider) cached = { provider, log: provider(name) };
    const { log } = cached;
    incoming[IDS] ??= idsOf(idOf(log, incoming, request, frameworkId), incoming.headers.traceparent);
    const ids = incoming[IDS];
    // This fails if the headers have been sent, and for the socket of an upgrade.
    if (responseHeader) attempt(() => outgoing.setHeader(responseHeader, ids.requestId));
    const scope = context && ask(log, 'context', FIELDS, () => ({ ...ids, ...atOnce(context(request)) }));

    const mount: Mount = { provider, log, options, request, response };
    const known = exchangeOf(incoming);
    // One middleware can be mounted twice. A second throw of the dice would spoil a sample.
    const isRepeat = known?.mounts.some((earlier) => earlier.options === options);
    const enter = () => {
      const resource = new AsyncResource('cologne.request');
      const exchange = known ?? new Exchange(incoming, outgoing, mount, resource, began);
      exchange.resource = resource;
      if (known && !isRepeat) known.mounts.push(mount);
      if (fields || level || skip) exchange.keepAddress();
      return next(exchange);
    };
    if (!rules || isRepeat) return provider.withContext(scope ?? ids, enter);
    return provider.withContext(scope ?? ids, () => {
      const levels = rulesFor(mount);
      return levels === undefined ? enter() : (provider as CurrentProvider).withLevel(levels, enter);
    });
  };
}
