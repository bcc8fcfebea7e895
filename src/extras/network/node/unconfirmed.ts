// More than Linux lets both ends of a connection hold unread, by default. What lies further back has been read.
const BUFFERS = 40 * 1024 * 1024;

const SMALL = 65_536;

/** The newest batches written to a connection. Nothing tells whether the collector has read them. */
export class Unconfirmed {
  readonly #batches: { bytes: number; records: number }[] = [];
  #bytes = 0;

  add(bytes: number, records: number): void {
    const last = this.#batches.at(-1);
    // Small batches share an entry, so that the list stays short.
    if (last && last.bytes < SMALL)
      Object.assign(last, { bytes: last.bytes + bytes, records: last.records + records });
    else this.#batches.push({ bytes, records });
    this.#bytes += bytes;
    while (this.#bytes - (this.#batches[0]?.bytes ?? 0) >= BUFFERS)
      this.#bytes -= this.#batches.shift()?.bytes ?? 0;
  }

  /** Gives the number of records, and forgets them. */
  take(): number {
    this.#bytes = 0;
    return this.#batches.splice(0).reduce((sum, { records }) => sum + records, 0);
  }
}
