import { Csv, hasRecordCell, salvaged } from './csv.js';
import { findUndecodable } from './decode.js';
import { type Entry, faultAt, type Place, undecodable } from './entry.js';
import { type Contents, open } from './envelopes.js';
import { BLOB, ENTRY_START, HIDDEN, messageOn, untrimmed } from './journal.js';
import type { Line, Stage } from './lines.js';
import { MarkedCuts, type Piece, UnmarkedCuts } from './pieces.js';
import { CONTAINER_RUNTIME, JOURNALD, Prefixes, runtimeLines } from './prefixes.js';
import { Values } from './values.js';

/** Envelopes inside envelopes, as when a cloud exports Docker's files. */
const LAYERS = 3;

/** Reads lines as if no tool had wrapped them. What a wrapper held is read by another of its kind. */
export class Unwrapper implements Stage<Piece> {
  readonly #max: number;
  readonly #unwrapped: Set<string>;
  readonly #take: (entry: Entry) => void;
  readonly #layer: number;
  readonly #prefixes: Prefixes;
  readonly #cuts: UnmarkedCuts;
  readonly #values: Values;
  #inner: MarkedCuts | undefined;
  #csv: Csv | undefined;
  #hasJournalFields = false;

  /** The names of the wrappers that it meets are added to `unwrapped`. */
  constructor(max: number, unwrapped: Set<string>, take: (entry: Entry) => void, layer = 0) {
    this.#max = max;
    this.#unwrapped = unwrapped;
    this.#take = take;
    this.#layer = layer;
    this.#prefixes = new Prefixes(unwrapped);
    this.#values = new Values(max, (entry) => this.#open(entry));
    this.#cuts = new UnmarkedCuts(max, this.#values);
  }

  add(line: Piece): void {
    if (this.#csv) this.#csv.add(line);
    else if (line.column || line.more) this.#values.add(line);
    else {
      for (let rest: Piece | undefined = line; rest; ) {
        const bare: Piece | undefined = this.#bare(rest);
        rest = bare && this.#cuts.add(bare);
      }
    }
  }

  tooLong(place: Place): void {
    this.#values.tooLong(place);
  }

  end(place: Place): void {
    this.#csv?.end();
    this.#cuts.end(place);
    this.#inner?.end(place);
  }

  /** A line without its prefixes, or nothing if it has been dealt with here. */
  #bare(line: Piece): Piece | undefined {
    const { text } = line;
    if (text[0] === '{' || this.#layer >= LAYERS) return line;
    this.#hasJournalFields ||= ENTRY_START.test(text);
    if (this.#hasJournalFields) {
      this.#unwrapped.add('journald');
      const message = messageOn(text);
      return message === undefined ? undefined : this.#fromJournal({ ...line, text: message });
    }
    if (text[0] === ' ' || text[0] === '\t') return line;
    const names = line.line === 1 && this.#layer === 0 && Csv.header(text);
    if (names) this.#csv = new Csv(names, this.#max, (row, message) => this.#addRow(row, message));
    else if (hasRecordCell(text)) this.#addRow(line, undefined);
    else return this.#withoutPrefixes(line);
    return undefined;
  }

  #withoutPrefixes(line: Piece): Piece | undefined {
    const piece = this.#prefixes.strip(line);
    const lines = runtimeLines(line.text, piece.wrapper);
    if (lines.length > 1) for (const text of lines) this.add({ ...line, text });
    else if (piece.wrapper === CONTAINER_RUNTIME) this.#nextLayer.add(piece);
    else return piece.wrapper === JOURNALD ? this.#fromJournal(piece) : piece;
    return undefined;
  }

  /** A message from any of journalctl's text modes. */
  #fromJournal(piece: Piece): Piece | undefined {
    if (!BLOB.test(piece.text)) return { ...piece, text: untrimmed(piece.text) };
    this.#take(faultAt(piece, HIDDEN));
    return undefined;
  }

  #addRow(row: Line, message: string | undefined): void {
    if (message === undefined) for (const text of salvaged(row.text)) this.#values.add({ ...row, text });
    else this.#pass({ name: "CloudWatch's CSV", texts: [message] }, row.line);
  }

  #open(entry: Entry): void {
    const damage = entry.fault ? undefined : undecodable(entry.text, entry);
    const contents = entry.fault || this.#layer >= LAYERS ? undefined : open(entry.value, entry.text);
    // A bad byte inside one of an envelope's texts is found there, and costs only that one.
    if (damage && !contents?.texts.some((text) => findUndecodable(text) >= 0)) this.#take(damage);
    else if (!contents) this.#take(entry);
    else if (contents.fault) this.#take(faultAt(entry, contents.fault, entry.text));
    if (contents) this.#pass(contents, entry.line);
  }

  #pass({ name, texts, source, ending }: Contents, line: number): void {
    this.#unwrapped.add(name);
    for (const whole of texts) {
      const lines = whole.split(/\r?\n/);
      const last = lines.pop() as string;
      for (const text of lines) this.#nextLayer.add({ text, line, source });
      if (last || lines.length === 0) this.#nextLayer.add({ text: last, line, source, ending });
    }
  }

  get #nextLayer(): MarkedCuts {
    const max = this.#max;
    this.#inner ??= new MarkedCuts(max, new Unwrapper(max, this.#unwrapped, this.#take, this.#layer + 1));
    return this.#inner;
  }
}
