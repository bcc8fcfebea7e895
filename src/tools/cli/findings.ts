import { type Problem, problem } from '../validate/problem.js';
import { type Entry, looksLikeRecord, type Place } from './read/entry.js';
import { type Failure, nameOf } from './read/files.js';

/** A problem and its place. */
export interface Finding extends Problem {
  file: string;
  line?: number | undefined;
  column?: number | undefined;
}

export const findingAt = (
  file: string,
  { line, column }: Pick<Finding, 'line' | 'column'>,
  what: Problem,
): Finding => ({
  file: nameOf(file),
  line,
  column,
  ...what,
});

export const unreadable = (file: string, { line, reason }: Failure): Finding =>
  findingAt(
    file,
    { line },
    { ...problem([], reason, 'a readable file'), message: `cannot be read: ${reason}` },
  );

export const findingText = ({ file, line, column, message }: Finding): string =>
  `${[file, line, column].filter((part) => part !== undefined).join(':')}: ${message}`;

/** Whether `--skip-non-json` covers an entry. Of what `console.log` prints, arrays and `{}` happen to be JSON. */
export const isNoise = ({ fault, text }: Entry): boolean =>
  (fault ? fault.kind === 'text' : /^\s*(\[|\{\s*\})/.test(text)) && !looksLikeRecord(text);

/** Why an entry that gave no record must not be passed over in silence, if it must not. */
export function unreadIn(
  { fault, text }: Entry,
  refusal: { problem: Problem } | undefined,
): Problem | undefined {
  return fault?.kind === 'damage' || looksLikeRecord(text)
    ? (refusal?.problem ?? fault?.problem())
    : undefined;
}

/** Passes on the first `max` findings, and spares the work of putting the others into words. */
export class Cap {
  /** Whether any finding was left out. */
  exceeded = false;
  #left: number;
  readonly #tell: (finding: Finding) => void;

  constructor(max: number, tell: (finding: Finding) => void) {
    this.#left = max;
    this.#tell = tell;
  }

  report(file: string, place: Place, problems: () => Problem[]): void {
    const all = this.#left > 0 ? problems() : undefined;
    const shown = all?.slice(0, this.#left) ?? [];
    this.exceeded ||= shown.length !== all?.length;
    this.#left -= shown.length;
    for (const each of shown) this.#tell(findingAt(file, place, each));
  }
}

export const CAP_NOTE = 'Not every error is listed: see --max-errors.';
