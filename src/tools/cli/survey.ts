import { Cap, type Finding, findingText, unreadable } from './findings.js';
import { Printer } from './output.js';
import type { Entry } from './read/entry.js';
import { Input } from './read/files.js';
import type { Report, Summary } from './reports.js';
import { EXIT } from './usage.js';

interface Settings {
  files: string[];
  maxSize: number;
  maxErrors: number;
  /** Goes to stdout. Without a report, stdout is free for a result, and the findings go to stderr. */
  report: Report | undefined;
}

/** One pass over logs that ends in a verdict: what `validate` and `infer` have in common. */
export class Survey {
  // The exit code is the verdict on all the input, whether or not anybody reads the report.
  readonly output: Printer = new Printer({ outlivesReader: true });
  readonly input: Input;
  readonly cap: Cap;
  readonly tally = { records: 0, invalid: 0, skipped: 0, empty: 0, unreadable: 0 };
  readonly #report: Report | undefined;
  #findings = 0;

  constructor({ files, maxSize, maxErrors, report }: Settings) {
    this.input = new Input(files, maxSize, this.output);
    this.cap = new Cap(maxErrors, (finding) => this.tell(finding));
    this.#report = report;
  }

  /** Reports a finding, whatever the cap. */
  tell(finding: Finding): void {
    if (this.#report) this.output.write(this.#report.finding(finding, this.#findings++));
    else this.output.warn(findingText(finding));
  }

  /** Hands every entry to `take`, and every file in which that counted no record to `onEmpty`. */
  async read(take: (entry: Entry, file: string) => void, onEmpty?: (file: string) => void): Promise<void> {
    for (const file of this.input.files) {
      const before = this.tally.records;
      const failure = await this.input.read(file, (entry) => {
        if (entry.fault?.kind !== 'rest') take(entry, file);
      });
      if (failure) {
        this.tally.unreadable++;
        this.tell(unreadable(file, failure));
      } else if (this.tally.records === before) onEmpty?.(file);
    }
  }

  /** Writes the summary, and resolves with the exit code. `passes` is the command's own part of the verdict. */
  async finish(passes: boolean, more: Pick<Summary, 'conflicts' | 'unlogged'> = {}): Promise<number> {
    const { tally, input } = this;
    const valid = passes && tally.invalid + tally.empty + tally.unreadable === 0;
    const summary = { valid, files: input.files.length, ...tally, truncated: this.cap.exceeded, ...more };
    if (this.#report)
      this.output.write(this.#report.summary({ ...summary, ...input.wrappers }, this.#findings));
    else input.tellUnwrapped();
    await this.output.flush();
    return tally.unreadable > 0 ? EXIT.trouble : valid ? EXIT.fine : EXIT.invalid;
  }
}
