import { type Problem, problem } from '../validate/problem.js';
import { type Entry, looksLikeRecord } from './read/entry.js';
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

/** Whether `--skip-non-json` covers an entry. A record that is torn, or has a prefix, is not mere noise. */
export const isNoise = ({ fault, text }: Entry): boolean => fault?.kind === 'text' && !looksLikeRecord(text);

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

  report(file: string, entry: Entry, problems: () => Problem[]): void {
    const all = this.#left > 0 ? problems() : undefined;
    const shown = all?.slice(0, this.#left) ?? [];
    this.exceeded ||= shown.length !== all?.length;
    this.#left -= shown.length;
    for (const each of shown) this.#tell(findingAt(file, entry, each));
  }
}

export const CAP_NOTE = 'Not every error is listed: see --max-errors.';
