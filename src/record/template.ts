/** A `%` in a message, with the ways it can be read. */
export interface Placeholder {
  /** Where the `%` stands. */
  at: number;
  /** The name after it, split at its dots. Empty for `%%` and for a lone `%`. */
  path: string[];
  /** All the text up to the next space, where that is not simply a key of `path`. */
  word: string | undefined;
  /** The printf letter that the name starts with, or `%` for `%%`. */
  letter: string | undefined;
}

const PLACEHOLDER = /%(%|[\p{L}\p{N}_$]+(?:\.[\p{L}\p{N}_$]+){0,32})?/gu;
const WORD = /[^ ]{1,128}(?= |$)/y;
const NONE: Placeholder[] = [];

// Messages are mostly constants, so each is parsed once. The bounds are for those that are not.
const cache = new Map<string, Placeholder[]>();

export function placeholdersOf(message: string): Placeholder[] {
  if (!message.includes('%')) return NONE;
  let found = cache.get(message);
  if (!found) {
    found = Array.from(message.matchAll(PLACEHOLDER), ({ index: at, 1: name = '' }) => {
      const path = name && name !== '%' ? name.split('.') : [];
      WORD.lastIndex = at + 1;
      const upToSpace = name === '%' ? undefined : WORD.exec(message)?.[0];
      const word = upToSpace === path[0] ? undefined : upToSpace;
      return { at, path, word, letter: /^[sdifjoO%]/.exec(name)?.[0] };
    });
    if (cache.size >= 1000) cache.clear();
    if (message.length <= 500) cache.set(message, found);
  }
  return found;
}

/** Whether the placeholder is a printf letter and nothing more, as `%s` is and `%status` is not. */
export const isSpecifier = ({ path, letter }: Placeholder): boolean =>
  letter !== undefined && path[0] === letter;
