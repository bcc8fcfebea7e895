import type { Destination } from '../record/types.js';

/** `FORCE_COLOR` wins over `NO_COLOR`, as in Node itself; without them only a terminal gets colours. */
export function destinationOf(isTerminal: unknown): Destination {
  const { FORCE_COLOR, NO_COLOR, TERM } = globalThis.process?.env ?? {};
  if (FORCE_COLOR !== undefined) return { color: FORCE_COLOR !== '0' && FORCE_COLOR !== 'false' };
  return { color: !!isTerminal && !NO_COLOR && TERM !== 'dumb' };
}
