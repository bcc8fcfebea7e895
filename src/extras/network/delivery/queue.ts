import type { Settings } from './settings.js';
import type { Entry } from './transport.js';

export interface Batch {
  entries: Entry[];
  bytes: number;
  /** How many records the queue had taken before this batch's first. */
  start: number;
  /** Once tried, a batch takes no more records. */
  sealed: boolean;
}

const sizeOf = (entries: Entry[]) => entries.reduce((sum, entry) => sum + entry.bytes, 0);

/** Records in batches, the oldest first. A batch stays, and counts, until its fate is known. */
export class Queue {
  readonly batches: Batch[] = [];
  records = 0;
  /** How many records it ever took. */
  taken = 0;
  /** Whether it is not worth encoding a record before a batch has left. */
  full = false;
  #bytes = 0;
  #batchBytes: number;
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#batchBytes = settings.batchBytes;
  }

  /** Returns whether there was room. */
  add(entry: Entry): boolean {
    const { maxBuffer } = this.#settings;
    if (this.#bytes + entry.bytes > maxBuffer) {
      // One huge record must not shut out the small ones that follow it.
      this.full = this.#bytes > maxBuffer * 0.99;
      return false;
    }
    let batch = this.batches.at(-1);
    if (!batch || this.isReady(batch) || batch.bytes + entry.bytes > this.#batchBytes) {
      batch = { entries: [], bytes: 0, start: this.taken, sealed: false };
      this.batches.push(batch);
    }
    batch.entries.push(entry);
    batch.bytes += entry.bytes;
    this.#bytes += entry.bytes;
    this.records++;
    this.taken++;
    return true;
  }

  /** Whether waiting would add nothing to a batch. */
  isReady(batch: Batch): boolean {
    return (
      batch.sealed || batch !== this.batches.at(-1) || batch.entries.length >= this.#settings.batchRecords
    );
  }

  /** How many of the first `taken` records are still here. */
  leftOf(taken: number): number {
    let left = 0;
    for (const { start, entries } of this.batches) {
      if (start >= taken) break;
      left += Math.min(entries.length, taken - start);
    }
    return left;
  }

  remove(batch: Batch): void {
    this.batches.splice(this.batches.indexOf(batch), 1);
    this.#bytes -= batch.bytes;
    this.records -= batch.entries.length;
    this.full = false;
  }

  clear(): void {
    this.batches.length = 0;
    this.#bytes = 0;
    this.records = 0;
    this.full = false;
  }

  /** Halves a batch that was too large for the collector, and makes later ones as small. */
  split(batch: Batch): void {
    this.#batchBytes = Math.min(this.#batchBytes, batch.bytes / 2);
    const entries = batch.entries.splice(batch.entries.length >> 1);
    const rest = { entries, bytes: sizeOf(entries), start: batch.start + batch.entries.length, sealed: true };
    batch.bytes -= rest.bytes;
    this.batches.splice(this.batches.indexOf(batch) + 1, 0, rest);
  }
}
