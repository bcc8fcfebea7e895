import type { Line } from './lines.js';

const TIME = String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?(?:Z|[+-]\d\d:?\d\d))?`;
const SYSLOG_TIME = String.raw`(?:[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)?|${TIME})`;

/**
 * What tools put before a line. One that is not `sure` could be a program's own words, so it comes off only before an
 * object, or once this file has had it before one.
 */
const PREFIXES = (
  [
    ['a container runtime', true, `${TIME} (?<stream>stdout|stderr) (?<tag>[PF])(?: |$)`],
    ['kubectl', true, String.raw`\[pod/[^\] ]+\] `],
    ['pm2', true, String.raw`\d+\|[^|{]{1,100}\| `],
    ['docker compose', true, String.raw`[\w.-]+[-_]\d+ +\|(?: |$)`],
    ['docker compose', false, String.raw`[\w.-]+ +\|(?: |$)`],
    ['syslog', true, String.raw`<\d{1,3}>1 (?:\S+ ){5}(?:-|(?:\[[^\]]*\])+) \ufeff?`],
    ['syslog or journald', true, String.raw`(?:<\d{1,3}>)?${SYSLOG_TIME} (?:\S+ )?[^\s{[]+\[[\w.]+\]: `],
    ['syslog or journald', false, String.raw`(?:<\d{1,3}>)?${SYSLOG_TIME} \S+ [^\s{]+: `],
    ['a CI log', true, String.raw`[^\t{]*\t[^\t{]*\t\ufeff?${TIME} `],
    ['a CI log', true, String.raw`${TIME} \d\d[OE] `],
    ['CloudWatch', false, String.raw`${TIME}\t\S+\t[A-Z]+\t`],
    ['a timestamp', false, String.raw`(?:${TIME}:?|\[${TIME}\])[ \t](?:\S*[\d/]\S* (?=\{"))?`],
    ['a task runner', false, String.raw`(?:\[[\w@/.:-]+\]|[\w@/.-]+:[\w:-]+:) `],
  ] as const
).map(([name, sure, source]) => ({ name, sure, pattern: new RegExp(`^${source}`) }));

// Longer ones are not looked for, which bounds what a line costs.
const LONGEST = 500;
const LAYERS = 4;

export const withoutColours = (text: string): string =>
  text.includes('\x1b') ? text.replace(/\x1b\[[\d;]*[mK]/g, '') : text;

/** A line, or with `more` a piece of one, that a wrapper held. */
export interface Piece extends Line {
  /** Pieces of one line may have another stream's lines between them. */
  stream?: string | undefined;
}

/** Takes the prefixes off the lines of one file. */
export class Prefixes {
  readonly #unwrapped: Set<string>;
  readonly #known = new Set<RegExp>();

  constructor(unwrapped: Set<string>) {
    this.#unwrapped = unwrapped;
  }

  strip(line: Line): Piece {
    // No JSON holds an escape character, so any colours belong to a prefix, or to text.
    const text = withoutColours(line.text);
    const found = [];
    let piece: Piece = line;
    let at = 0;
    while (found.length < LAYERS && !piece.more && text[at] !== '{') {
      const head = text.slice(at, at + LONGEST);
      const prefix = PREFIXES.find(({ pattern }) => pattern.test(head));
      if (!prefix) break;
      const { 0: match, groups } = prefix.pattern.exec(head) as RegExpExecArray;
      at += match.length;
      found.push({ ...prefix, at });
      // What follows may be the middle of a line. Its own prefix comes off once it is whole.
      if (groups) piece = { ...line, stream: groups.stream, more: groups.tag === 'P' };
      if (groups) break;
    }
    const isBeforeObject = /^"?\{(\\?"|$)/.test(text.slice(at, at + 4));
    const count = isBeforeObject
      ? found.length
      : found.findLastIndex(({ sure, pattern }) => sure || this.#known.has(pattern)) + 1;
    for (const { name, pattern } of found.slice(0, count)) {
      this.#unwrapped.add(name);
      this.#known.add(pattern);
    }
    return count === 0 && !isBeforeObject ? line : { ...piece, text: text.slice(found[count - 1]?.at) };
  }
}
