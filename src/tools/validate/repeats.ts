import { escapeControls } from '../../support/escape.js';
import { isObject, isString } from '../../support/options.js';
import { ACCEPT } from './contract.js';
import { count, type Problem, quote } from './problem.js';

/** A problem that one or more records have. */
export interface Repeated extends Problem {
  records: number;
}

/** A change to a contract shows in every record of its kind, and would crowd out the others. This lists each once. */
export class Repeats<Place> {
  readonly #found = new Map<string, { problem: Problem; place: Place; example: string; records: number }>();
  readonly #max: number;

  /** It keeps the first `max` different problems. */
  constructor(max = Infinity) {
    this.#max = max;
  }

  add(problems: Problem[], record: unknown, place: Place): void {
    for (const problem of problems) {
      const known = this.#found.get(problem.message);
      if (known) known.records++;
      else if (this.#found.size < this.#max) {
        const example = isObject(record) && isString(record.message) ? quote(record.message) : '';
        this.#found.set(problem.message, { problem, place, example, records: 1 });
      }
    }
  }

  /** Each problem at its first place, with its count and with the message by which to find the call. */
  list(): { problem: Repeated; place: Place }[] {
    return [...this.#found.values()].map(({ problem, place, example, records }) => {
      const which =
        example && `, ${records > 1 ? 'the first ' : ''}with the message ${escapeControls(example)}`;
      // The command stays at the end of the line, where it is easy to copy.
      const end = problem.expected.includes(ACCEPT) ? problem.message.lastIndexOf(ACCEPT) : Infinity;
      const message = `${problem.message.slice(0, end)}; ${count(records, 'record')}${which}${problem.message.slice(end)}`;
      return { problem: { ...problem, message, records }, place };
    });
  }
}
