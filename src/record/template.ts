/** One way to read the text after a `%`: a key, and the dotted names that follow it. */
export type Name = [key: string, ...path: string[]];

/** A `%` in a message, with the ways it can be read. */
export interface Placeholder {
  /** Where the `%` stands. */
  at: number;
  /** The longest key first. A printf letter on its own is not among them. */
  names: Name[];
  /** The printf letter that the text starts with, or `%` for `%%`. */
  letter: string | undefined;
  /** The letter as a name, where it stands on its own, as in `%s` and not in `%status`. */
  bare: Name | undefined;
}

// Not a literal, whose Unicode classes V8 would look up as it loads the file.
const WORD = '[\\p{L}\\p{N}_$]+';
const NONE: Placeholder[] = [];

function placeholderAt(message: string, at: number): Placeholder {
  const MAX_KEY = 128;
  const RUN = new RegExp(WORD, 'gu');
  const PATH = new RegExp(`^(?:\\.${WORD}){0,32}`, 'u');
  const [word = ''] = message.slice(at + 1, at + 1 + MAX_KEY).split(' ', 1);
  const letter = /^[sdifjoO%]/.exec(word)?.[0];
  // A key reaches to the next space, or ends where a run of letters and digits does.
  const ends = new Set([...Array.from(word.matchAll(RUN), (run) => run.index + run[0].length), word.length]);
  const names: Name[] = [];
  for (const end of word && letter !== '%' ? ends : [])
    names.unshift([word.slice(0, end), ...`${PATH.exec(word.slice(end))}`.split('.').slice(1)]);
  return { at, names, letter, bare: names.at(-1)?.[0] === letter ? names.pop() : undefined };
}

// Messages are mostly constants, so each is parsed once. The bounds are for those that are not.
const cache = new Map<string, Placeholder[]>();

export function placeholdersOf(message: string): Placeholder[] {
  if (!message.includes('%')) return NONE;
  let found = cache.get(message);
  if (!found) {
    found = Array.from(message.matchAll(/%%?/g), ({ index }) => placeholderAt(message, index));
    if (cache.size >= 1000) cache.clear();
    if (message.length <= 500) cache.set(message, found);
  }
  return found;
}
