import type { Settings } from './settings.js';
import type { Entry } from './transport.js';

export interface Batch {
  entries: Entry[];
  bytes: number;
  /** How many records the queue had taken before this batch's first. */
  start: number;
  /** Once tried, a batch takes no more records. */
  sealed: boolean;
  /** There once the collector has failed over it. */
  suspicion?: { strikes: number; proofs: number; successes: number };
}

const NEARLY_FULL = 0.99;

export const sizeOf = (entries: Entry[]) => entries.reduce((sum, entry) => sum + entry.bytes, 0);

/** Records in batches, the oldest first. A batch stays, and counts, until its fate is known. */
export class Queue {
  readonly batches: Batch[] = [];
  records = 0;
  /** How many records it ever took. */
  taken = 0;
  /** Whether it is not worth encoding a record before a batch has left. */
  full = false;
  #bytes = 0;
  readonly #settings: Settings;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Returns whether there was room. */
  add(entry: Entry): boolean {
    const { maxBuffer, batchBytes } = this.#settings;
    if (this.#bytes + entry.bytes > maxBuffer) {
      // One huge record must not shut out the small ones that follow it.
      this.full = this.#bytes > maxBuffer * NEARLY_FULL;
      return false;
    }
    let batch = this.batches.at(-1);
    if (!batch || this.isReady(batch) || batch.bytes + entry.bytes > batchBytes) {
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

  /** Leaves a batch at most `bytes`, or its first record. The rest becomes the batch behind it. */
  trim(batch: Batch, bytes: number): void {
    if (batch.bytes <= bytes || batch.entries.length < 2) return;
    let size = 0;
    const over = batch.entries.findIndex((entry) => {
      size += entry.bytes;
      return size > bytes;
    });
    const entries = batch.entries.splice(Math.max(over, 1));
    const start = batch.start + batch.entries.length;
    const rest = { ...batch, entries, bytes: sizeOf(entries), start, sealed: true };
    batch.bytes -= rest.bytes;
    this.batches.splice(this.batches.indexOf(batch) + 1, 0, rest);
  }
}
