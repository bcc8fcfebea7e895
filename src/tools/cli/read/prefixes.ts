import { untrimmed } from './journal.js';
import type { Piece } from './pieces.js';

/** No prefix may take a brace, except in a strict form that no record fits. Else it could swallow a damaged record. */
const WORD = String.raw`[^\s{}"]+`;
const TIME = String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?(?:Z|[+-]\d\d:?\d\d))?`;
const SYSLOG_TIME = [
  String.raw`(?:<\d{1,3}>)?(?:[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)?|${TIME})`,
  // journalctl's short-full and with-unit; short-unix; short-monotonic and short-delta.
  String.raw`[A-Z][a-z]{2} ${TIME}(?: [\w+-]+)?`,
  String.raw`\d{9,10}\.\d{6}`,
  String.raw`\[ *\d+\.\d{6}[ \d.<>*]*\]`,
].join('|');
const STRUCTURED_DATA = String.raw`(?:\[[^\s{}"\]]+(?: [^\s{}"=]+="(?:[^"\\]|\\.)*")*\])+`;
const NAME = '[a-z\\d][a-z\\d.-]*';
/** Kubernetes ends a pod's name with a number, or with random characters among which there is no vowel. */
const POD = String.raw`${NAME}-[b-df-hj-np-tv-z\d]+`;
const RUNTIME = `(?<time>${TIME}) (?<source>stdout|stderr) (?<tag>[PF])(?: |$)`;

export const JOURNALD = 'syslog or journald';
export const CONTAINER_RUNTIME = 'a container runtime';

/**
 * What tools put before a line. One that is not `sure` could be a program's own words, so it comes off only before an
 * object, or once this file has had it before one.
 */
const PREFIXES = (
  [
    [CONTAINER_RUNTIME, true, RUNTIME],
    ['kubectl', true, String.raw`\[pod/${WORD}\] `],
    ['pm2', true, String.raw`(?:[\d-]{11}[\d:]{8} )?(?<source>\d+)\|[^|{}]{1,100}\| `],
    ['pm2', true, String.raw`(?:timestamp=${WORD} )?app=[^={}]+ id=(?<source>\d+ type=\w+) message=`],
    ['docker compose', true, String.raw`[\w.-]+[-_]\d+ +\|(?: |$)`],
    ['docker compose', false, String.raw`[\w.-]+ +\|(?: |$)`],
    ['syslog', true, String.raw`<\d{1,3}>1 (?:${WORD} ){5}(?:-|${STRUCTURED_DATA}) \ufeff?`],
    [JOURNALD, true, String.raw`(?:${SYSLOG_TIME}) (?<source>(?:${WORD} )?[^\s{}"[]+\[[\w.]+\]): `],
    [JOURNALD, false, `(?:${SYSLOG_TIME}) (?<source>${WORD} ${WORD}): `],
    ['a JSON stream', false, String.raw`(?:data: |\x1e)`],
    ['a CI log', true, String.raw`[^\t{}]*\t[^\t{}]*\t\ufeff?${TIME} `],
    ['a CI log', true, String.raw`${TIME} \d\d[OE] `],
    ['CloudWatch', false, String.raw`${TIME}\t${WORD}\t[A-Z]+\t`],
    [
      'a timestamp',
      false,
      String.raw`(?:${TIME}:?|\[${TIME}\]|\d\d-\d\d [\d:]{8})[ \t](?:(?=\S*[\d/])${WORD} (?=\{"))?`,
    ],
    ['a task runner', false, String.raw`(?:\[[\w@/.:-]+\]|[\w@/.-]+:[\w:-]+:) `],
    // A namespace comes first where stern follows several, and may look like a pod.
    ['stern', false, String.raw`(?:${NAME} ${POD} ${NAME} (?=\{|\d+-\d\d)|(?:${NAME} )??${POD} ${NAME} )`],
  ] as const
).map(([name, sure, source]) => ({ name, sure, pattern: new RegExp(`^${source}`) }));

// Longer ones are not looked for, which bounds what a line costs.
const LONGEST = 500;
const LAYERS = 4;

export const withoutColours = (text: string): string =>
  text.includes('\x1b') ? text.replace(/\x1b\[[\d;]*[mK]/g, '') : text;

const RUNTIMES = new RegExp(RUNTIME, 'g');

/**
 * The lines of a container runtime that a lost line feed has put on one. Their tags are needed to join what follows.
 * A record that merely quotes such a line is told by its time, which is earlier than that of the line around it.
 */
export function runtimeLines(text: string, wrapper: string | undefined): string[] {
  if (wrapper && wrapper !== CONTAINER_RUNTIME) return [text];
  const [first, ...others] = text.matchAll(RUNTIMES);
  if (!first || text.lastIndexOf('"', first.index) >= 0) return [text];
  // Without a wrapper, the line before the first was cut inside its prefix.
  const next = wrapper
    ? others.filter(({ groups }) => `${groups?.time}` >= `${first.groups?.time}`)
    : [first];
  const starts = [0, ...next.map(({ index }) => index).filter((index) => index > 0)];
  return starts.map((start, number) => text.slice(start, starts[number + 1]));
}

/** Takes the prefixes off the lines of one file. */
export class Prefixes {
  readonly #unwrapped: Set<string>;
  readonly #known = new Set<RegExp>();

  constructor(unwrapped: Set<string>) {
    this.#unwrapped = unwrapped;
  }

  /** `wrapper` is the name of the last prefix. */
  strip(line: Piece): Piece & { wrapper?: string } {
    // No JSON holds an escape character, so any colours belong to a prefix, or to text.
    const text = withoutColours(line.text);
    const found = [];
    let at = 0;
    while (found.length < LAYERS && text[at] !== '{') {
      const head = text.slice(at, at + LONGEST);
      const prefix = PREFIXES.find(({ pattern }) => pattern.test(head));
      if (!prefix) break;
      const { 0: match, groups } = prefix.pattern.exec(head) as RegExpExecArray;
      at += match.length;
      found.push({ prefix, at, source: groups?.source, tag: groups?.tag });
      // What follows may be the middle of a line. Its own prefix comes off once it is whole.
      if (groups?.tag) break;
    }
    const isBeforeObject = /^"?\{(\\?"|$)/.test(text.slice(at, at + 4));
    const count = isBeforeObject
      ? found.length
      : found.findLastIndex(({ prefix }) => prefix.sure || this.#known.has(prefix.pattern)) + 1;
    if (count === 0 && !isBeforeObject) return line;
    const piece: Piece & { wrapper?: string } = { ...line, text: text.slice(found[count - 1]?.at) };
    for (const { prefix, source, tag } of found.slice(0, count)) {
      this.#unwrapped.add(prefix.name);
      this.#known.add(prefix.pattern);
      piece.wrapper = prefix.name;
      piece.source = source ?? piece.source;
      if (tag) piece.ending = tag === 'P' ? 'partial' : undefined;
      if (prefix.name === 'pm2') piece.ending ??= 'unsure';
    }
    if (piece.wrapper === JOURNALD) piece.text = untrimmed(piece.text);
    return piece;
  }
}
