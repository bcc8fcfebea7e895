import type { Batch, Queue } from './queue.js';

// A collector that fails over a batch may be broken, or may choke on one record. Only its taking other batches
// meanwhile tells the two apart.

/** Failures after which later batches may overtake. */
const STRIKES = 3;
/** Failures, each after another batch's success, at which a lone record is given up. Halves inherit them. */
const PROOFS = 8;

const strikesOf = (batch: Batch) => batch.suspicion?.strikes ?? 0;

/** Finds the records that a collector never takes, so that they do not hold the others back. */
export class Suspects {
  successes = 0;
  readonly #queue: Queue;
  #isOthersTurn = false;

  constructor(queue: Queue) {
    this.#queue = queue;
  }

  /** The batch to try next: the oldest, in turns with the least suspect while the oldest keeps failing. */
  next(among = this.#queue.batches): Batch | undefined {
    const [head, ...others] = this.#isOthersTurn ? among : among.slice(0, 1);
    this.#isOthersTurn = false;
    return others.length > 0 ? others.reduce((a, b) => (strikesOf(b) < strikesOf(a) ? b : a)) : head;
  }

  /** Notes a failure that may be the batch's own. Returns whether it is a lone record that will never pass. */
  strike(batch: Batch): boolean {
    const { successes } = this;
    const before = batch.suspicion ?? { strikes: 0, proofs: 0, successes };
    const isProof = successes > before.successes;
    const suspicion = { strikes: before.strikes + 1, proofs: before.proofs + Number(isProof), successes };
    batch.suspicion = suspicion;
    if (suspicion.proofs >= PROOFS && batch.entries.length === 1) return true;
    if (isProof) this.#queue.trim(batch, batch.bytes / 2);
    this.#isOthersTurn = batch === this.#queue.batches[0] && suspicion.strikes >= STRIKES;
    return false;
  }
}
