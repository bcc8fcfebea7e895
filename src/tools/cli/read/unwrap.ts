import { Csv, hasRecordCell, salvaged } from './csv.js';
import { findUndecodable, mended } from './decode.js';
import { type Entry, type Place, undecodable } from './entry.js';
import { type Contents, open } from './envelopes.js';
import { BLOB, ENTRY_START, HIDDEN, messageOn } from './journal.js';
import type { Line, LineTaker } from './lines.js';
import { type Piece, Seams } from './pieces.js';
import { CONTAINER_RUNTIME, JOURNALD, Prefixes, runtimeLines } from './prefixes.js';
import { Values } from './values.js';

/** Envelopes inside envelopes, as when a cloud exports Docker's files. */
const LAYERS = 3;

/** Reads lines as if no tool had wrapped them. What a wrapper held is read by another of its kind. */
export class Unwrapper implements LineTaker {
  readonly #max: number;
  readonly #unwrapped: Set<string>;
  readonly #take: (entry: Entry) => void;
  readonly #layer: number;
  readonly #prefixes: Prefixes;
  readonly #seams: Seams;
  readonly #values: Values;
  /** For each source, the start of a line that a runtime has split. Past the limit, it has no text. */
  readonly #partial = new Map<string | undefined, { line: number; text: string | undefined }>();
  #inner: Unwrapper | undefined;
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
    this.#seams = new Seams(max, (line) => this.#values.add(line));
  }

  add(line: Piece): void {
    if (this.#csv) this.#csv.add(line);
    else if (line.column || line.more) this.#values.add(line);
    else {
      for (let rest: Piece | undefined = line; rest; ) {
        const bare: Piece | undefined = this.#bare(rest);
        rest = bare && this.#seams.add(bare);
      }
    }
  }

  tooLong(place: Place): void {
    this.#values.tooLong(place);
  }

  end(place: Place): void {
    this.#csv?.end();
    this.#seams.end();
    this.#values.end(place);
    for (const source of this.#partial.keys()) this.#join({ line: place.line, text: '', source });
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
      return message === undefined ? undefined : this.#unlessHidden({ ...line, text: message });
    }
    if (text[0] === ' ' || text[0] === '\t') return line;
    const names = line.line === 1 && this.#layer === 0 && Csv.header(text);
    if (names) this.#csv = new Csv(names, this.#max, (row, message) => this.#addRow(row, message));
    else if (hasRecordCell(text)) this.#addRow(line, undefined);
    else {
      const piece = this.#prefixes.strip(line);
      const lines = runtimeLines(text, piece.wrapper);
      if (lines.length > 1) for (const each of lines) this.add({ ...line, text: each });
      else if (piece.wrapper === CONTAINER_RUNTIME) this.#join(piece);
      else return piece.wrapper === JOURNALD ? this.#unlessHidden(piece) : piece;
    }
    return undefined;
  }

  #unlessHidden(piece: Piece): Piece | undefined {
    if (!BLOB.test(piece.text)) return piece;
    this.#take({ line: piece.line, text: '', value: undefined, fault: HIDDEN });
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
    else if (contents.fault) this.#take({ ...entry, value: undefined, fault: contents.fault });
    if (contents) this.#pass(contents, entry.line);
  }

  #pass({ name, texts, source, ending }: Contents, line: number): void {
    this.#unwrapped.add(name);
    for (const whole of texts) {
      const lines = whole.split(/\r?\n/);
      const last = lines.pop() as string;
      for (const text of lines) this.#join({ text, line, source });
      if (last || lines.length === 0) this.#join({ text: last, line, source, ending });
    }
  }

  /** Joins the pieces that a wrapper has marked as partial, and hands each line to the next layer. */
  #join({ text, line, source, ending }: Piece): void {
    this.#inner ??= new Unwrapper(this.#max, this.#unwrapped, this.#take, this.#layer + 1);
    const whole = this.#partial.get(source) ?? { line, text: '' };
    if (whole.text !== undefined && whole.text.length + text.length > this.#max) {
      whole.text = undefined;
      this.#inner.tooLong({ line: whole.line });
    }
    if (whole.text !== undefined) whole.text += text;
    if (ending === 'partial') this.#partial.set(source, whole);
    else {
      this.#partial.delete(source);
      if (whole.text !== undefined)
        this.#inner.add({ line: whole.line, text: mended(whole.text), source, ending });
    }
  }
}
