import { attempt, isPlain } from '../support/kinds.js';
import type { Draft } from './draft.js';
import type { Walk } from './walk.js';

/** `%%`, or a printf letter on its own. These need no key to be filled. */
const NEEDS_NO_KEY = /%(?:%|[sdifjoO](?![\p{L}\p{N}_$]))/u;
/** With more keys, a search for each could cost more than parsing the message. */
const MAX_KEYS = 64;

// The search for the key alone comes first, since the other search stops at every `%`.
export const mentions = (message: string, key: string): boolean =>
  message.includes(key) && message.includes(`%${key}`);

const mentionsAny = (message: string, keys: string[] | undefined) =>
  !keys || keys.length > MAX_KEYS || keys.some((key) => mentions(message, key));

/**
 * Whether nothing can fill any `%` of a message, because its arguments are plain contexts and it mentions no key.
 * A message that was built from a client's text is usually so, and may hold any number of `%`.
 */
export function staysAsTyped(message: string, args: unknown[], draft: Draft, walk: Walk): boolean {
  for (const arg of args)
    if (
      !isPlain(arg) ||
      mentionsAny(
        message,
        attempt(() => Object.getOwnPropertyNames(arg)),
      )
    )
      return false;
  return !walk.displaced && !mentionsAny(message, draft.keys()) && !NEEDS_NO_KEY.test(message);
}
