import type { LogRecord } from '../../record/types.js';

/** Records in groups, with a bound on each group and on all together. It counts what the bounds push out. */
export class Backlog {
  /** How many records it has. */
  size = 0;
  /** How many it has let go of unwritten. The owner resets this once it has told of them. */
  dropped = 0;
  readonly #limit: number;
  readonly #total: number;
  /** The group that has been quiet for longest comes first. */
  readonly #groups = new Map<unknown, LogRecord[]>();
  /** What each group lost to the bounds. Outlives the group, whose request may still fail. */
  readonly #lost = new Map<unknown, number>();

  constructor(limit: number, total: number) {
    this.#limit = limit;
    this.#total = total;
  }

  add(key: unknown, record: LogRecord): void {
    const group = this.#groups.get(key) ?? [];
    this.#groups.delete(key);
    this.#groups.set(key, group);
    group.push(record);
    this.size++;
    if (group.length > this.#limit) this.#pushOut(key);
    else if (this.size > this.#total) this.#pushOut(this.#groups.keys().next().value);
  }

  #pushOut(key: unknown): void {
    const group = this.#groups.get(key) as LogRecord[];
    group.shift();
    if (group.length === 0) this.#groups.delete(key);
    this.size--;
    this.dropped++;
    this.#lost.set(key, (this.#lost.get(key) ?? 0) + 1);
    if (this.#lost.size > this.#total) this.#lost.delete(this.#lost.keys().next().value);
  }

  /** Removes a group, and gives its records and the number of older ones that it lost. */
  take(key: unknown): { records: LogRecord[]; lost: number } {
    const records = this.#groups.get(key) ?? [];
    const lost = this.#lost.get(key) ?? 0;
    this.#groups.delete(key);
    this.#lost.delete(key);
    this.size -= records.length;
    return { records, lost };
  }

  drop(key: unknown): void {
    this.dropped += this.take(key).records.length;
  }

  dropAll(): void {
    this.dropped += this.size;
    this.size = 0;
    this.#groups.clear();
    this.#lost.clear();
  }
}
