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

const sure = (name: string, source: string) => ({ name, isSure: true, pattern: new RegExp(`^${source}`) });
/** It could be a program's own words, so it comes off only before an object, or once this file has had it before one. */
const likely = (name: string, source: string) => ({ ...sure(name, source), isSure: false });

type Prefix = ReturnType<typeof sure>;

/** What tools put before a line. */
const PREFIXES = [
  sure(CONTAINER_RUNTIME, RUNTIME),
  sure('kubectl', String.raw`\[pod/${WORD}\] `),
  sure('pm2', String.raw`(?:[\d-]{11}[\d:]{8} )?(?<source>\d+)\|[^|{}]{1,100}\| `),
  sure('pm2', String.raw`(?:timestamp=${WORD} )?app=[^={}]+ id=(?<source>\d+ type=\w+) message=`),
  sure('docker compose', String.raw`[\w.-]+[-_]\d+ +\|(?: |$)`),
  likely('docker compose', String.raw`[\w.-]+ +\|(?: |$)`),
  sure('syslog', String.raw`<\d{1,3}>1 (?:${WORD} ){5}(?:-|${STRUCTURED_DATA}) \ufeff?`),
  sure(JOURNALD, String.raw`(?:${SYSLOG_TIME}) (?<source>(?:${WORD} )?[^\s{}"[]+\[[\w.]+\]): `),
  likely(JOURNALD, `(?:${SYSLOG_TIME}) (?<source>${WORD} ${WORD}): `),
  likely('a JSON stream', String.raw`(?:data: |\x1e)`),
  sure('a CI log', String.raw`[^\t{}]*\t[^\t{}]*\t\ufeff?${TIME} `),
  sure('a CI log', String.raw`${TIME} \d\d[OE] `),
  likely('CloudWatch', String.raw`${TIME}\t${WORD}\t[A-Z]+\t`),
  likely(
    'a timestamp',
    String.raw`(?:${TIME}:?|\[${TIME}\]|\d\d-\d\d [\d:]{8})[ \t](?:(?=\S*[\d/])${WORD} (?=\{"))?`,
  ),
  likely('a task runner', String.raw`(?:\[[\w@/.:-]+\]|[\w@/.-]+:[\w:-]+:) `),
  // A namespace comes first where stern follows several, and may look like a pod.
  likely('stern', String.raw`(?:${NAME} ${POD} ${NAME} (?=\{|\d+-\d\d)|(?:${NAME} )??${POD} ${NAME} )`),
];

// Longer ones are not looked for, which bounds what a line costs.
const LONGEST = 500;
const MOST_PREFIXES = 4;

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

/** `wrapper` is the name of the last prefix that came off. */
type Stripped = Piece & { wrapper?: string };

function without({ name, pattern }: Prefix, { line, text, source, ending }: Piece): Stripped {
  const { 0: match, groups = {} } = pattern.exec(text.slice(0, LONGEST)) as RegExpExecArray;
  if (groups.tag) ending = groups.tag === 'P' ? 'partial' : undefined;
  if (name === 'pm2') ending ??= 'unsure';
  return { line, text: text.slice(match.length), source: groups.source ?? source, ending, wrapper: name };
}

/** Takes the prefixes off the lines of one file. */
export class Prefixes {
  readonly #unwrapped: Set<string>;
  readonly #known = new Set<Prefix>();

  constructor(unwrapped: Set<string>) {
    this.#unwrapped = unwrapped;
  }

  strip(line: Piece): Stripped {
    // No JSON holds an escape character, so any colours belong to a prefix, or to text.
    let piece: Stripped = { ...line, text: withoutColours(line.text) };
    const steps = [];
    // What follows a runtime's prefix may be the middle of a line. Its own prefix comes off once it is whole.
    while (steps.length < MOST_PREFIXES && piece.text[0] !== '{' && piece.wrapper !== CONTAINER_RUNTIME) {
      const head = piece.text.slice(0, LONGEST);
      const prefix = PREFIXES.find(({ pattern }) => pattern.test(head));
      if (!prefix) break;
      piece = without(prefix, piece);
      steps.push({ prefix, piece });
    }
    const isBeforeObject = /^"?\{(\\?"|$)/.test(piece.text);
    const last = steps.findLastIndex(
      ({ prefix }) => isBeforeObject || prefix.isSure || this.#known.has(prefix),
    );
    for (const { prefix } of steps.slice(0, last + 1)) {
      this.#unwrapped.add(prefix.name);
      this.#known.add(prefix);
    }
    return isBeforeObject ? piece : (steps[last]?.piece ?? line);
  }
}
