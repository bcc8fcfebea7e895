import type { Batch } from './queue.js';

/** How many batches have to pass before a first larger one, where a refused batch is sent again and where it is lost. */
const PATIENCE = { sentAgain: 16, lost: 1000 };
/** By how much that grows after each larger batch that is refused. */
const GROWTH = 4;

/** Learns how many bytes a collector takes at once, and tries more again from time to time. */
export class SizeLimit {
  bytes = Infinity;
  /** How many batches have to pass before the limit doubles. */
  #patience = 0;
  #passed = 0;
  #hasGrown = false;

  /** A try that fails is nearly free where the batch is sent again, and costs its records where it is not. */
  refused(batch: Batch, isSentAgain: boolean): void {
    if (batch.entries.length > 1) this.bytes = batch.bytes / 2;
    // The fault was this record's, and says nothing about batches.
    else if (isSentAgain) this.bytes = Infinity;
    this.#patience = Math.max(
      isSentAgain ? PATIENCE.sentAgain : PATIENCE.lost,
      this.#patience * (this.#hasGrown ? GROWTH : 1),
    );
    if (this.bytes === Infinity) this.#patience = 0;
    this.#passed = 0;
    this.#hasGrown = false;
  }

  passed(): void {
    if (++this.#passed < this.#patience) return;
    this.bytes *= 2;
    this.#passed = 0;
    this.#hasGrown = true;
  }
}
