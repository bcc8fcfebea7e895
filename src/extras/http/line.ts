import type { Provider } from '../../core/provider.js';
import { methodFor } from '../../protocol/methods.js';
import type { Log } from '../../protocol/types.js';
import { ERROR, INFO, LEVEL, type LevelLike, WARNING } from '../../record/levels.js';
import { ANYTHING, ask, FIELDS, type Outcome, type RequestLogOptions } from './options.js';

/** One middleware that a request has passed, with the request and the response as that middleware saw them. */
export interface Mount<Request = unknown, Response = unknown> {
  provider: Provider;
  log: Log;
  options: RequestLogOptions<Request, Response>;
  request: Request;
  response: Response;
}

type Allows = ((level: LevelLike) => boolean) | undefined;

function usualLevel({ status = 0, aborted, abortReason }: Outcome): LevelLike {
  if (status >= 500 || abortReason === 'error') return ERROR;
  return status >= 400 || aborted ? WARNING : INFO;
}

/** The outermost mount names the line. Any mount can skip it, and an inner one's level and fields win. */
function writeLine(mounts: Mount[], outcome: Outcome, allows: Allows): boolean {
  const { log } = mounts[0] as Mount;
  let severity = usualLevel(outcome);
  for (const { options, request, response } of mounts) {
    const { skip, level } = options;
    if (skip && ask(log, 'skip', ANYTHING, () => skip(request, response))) return false;
    if (level) severity = ask(log, 'level', LEVEL, () => level(outcome, request)) ?? severity;
  }
  if (!log.enabled(severity) || allows?.(severity) === false) return false;

  const contexts: unknown[] = [outcome];
  for (const { options, request, response } of mounts) {
    const { fields } = options;
    if (fields) contexts.push(ask(log, 'fields', FIELDS, () => fields(request, response)));
  }
  log[methodFor(severity)](outcome.aborted ? '%method %path aborted' : '%method %path %status', ...contexts);
  return true;
}

/** Writes a request's line, once for each provider. Returns whether any was written. */
export function writeLines(mounts: Mount[], outcome: Outcome, allows: Allows): boolean {
  if (mounts.length === 1) return writeLine(mounts, outcome, allows);
  const providers = [...new Set(mounts.map(({ provider }) => provider))];
  const groups = providers.map((provider) => mounts.filter((mount) => mount.provider === provider));
  return groups.map((group) => writeLine(group, outcome, allows)).includes(true);
}
