import { reportLosses } from '../../../record/loss.js';
import type { Report } from '../../../support/report.js';
import { type Cancel, later } from '../../../support/timers.js';

/** What a network logger gives to `onError`. */
export interface DeliveryError extends Error {
  /** The records lost that no earlier error has counted. With 0, it is only a warning. */
  dropped: number;
}

// Losses that go on are summed up, so that an outage does not flood `onError`.
const QUIET = 5000;

export const count = (records: number, one: string, many: string): string =>
  records === 1 ? `1 record ${one}` : `${records} records ${many}`;

/** Counts what a logger loses, and tells of that and of its other failures. */
export class Reporter {
  dropped = 0;
  report: Report | undefined;
  #busy = false;
  readonly #label: string;
  readonly #fallback = reportLosses();
  readonly #untold = new Map<string, number>();
  readonly #outside: (work: () => void) => void;
  #cancel: Cancel | undefined;

  constructor(label: string, outside: (work: () => void) => void) {
    this.#outside = outside;
    this.#label = label;
  }

  /** Whether a report is being made right now. */
  get busy(): boolean {
    return this.#busy;
  }

  warn(text: string): void {
    this.#send(text, 0);
  }

  drop(records: number, reason: string, fate = 'dropped'): void {
    this.dropped += records;
    const words = `${fate}: ${reason}`;
    this.#untold.set(words, (this.#untold.get(words) ?? 0) + records);
    // A loss that a report caused waits for the next report: one of its own would never end.
    if (!this.#busy) this.#cancel ??= later(0, () => this.tell());
  }

  /** Reports the losses that have not been yet. */
  tell(): void {
    if (this.#busy) return;
    this.#cancel?.();
    this.#cancel = undefined;
    const untold = [...this.#untold];
    if (untold.length === 0) return;
    this.#untold.clear();
    for (const [words, records] of untold) this.#send(`${count(records, 'was', 'were')} ${words}`, records);
    if (this.#untold.size === 0) this.#cancel = later(QUIET, () => this.tell());
  }

  /** The same at the process's end. It may be `onError` that is ending it, and that call never returns. */
  tellLast(): void {
    this.#busy = false;
    this.tell();
  }

  #send(text: string, dropped: number): void {
    const error: DeliveryError = Object.assign(new Error(`${this.#label}: ${text}`), { dropped });
    this.#busy = true;
    try {
      this.#outside(() => (this.report ?? this.#fallback)(error));
    } catch {
      this.#fallback(error);
    } finally {
      this.#busy = false;
    }
  }
}
