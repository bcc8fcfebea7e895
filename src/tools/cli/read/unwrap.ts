import { cellOf, hasOddQuotes, messageColumn } from './csv.js';
import type { Entry, Place } from './entry.js';
import { open } from './envelopes.js';
import type { Line, LineTaker } from './lines.js';
import { type Piece, Prefixes } from './prefixes.js';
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
  readonly #values: Values;
  /** For each stream, the start of a line that a runtime has split. Past the limit, it has no text. */
  readonly #partial = new Map<string | undefined, { line: number; text: string | undefined }>();
  #inner: Unwrapper | undefined;
  #csvColumn: number | undefined;
  #csvRow: Line | undefined;

  /** The names of the wrappers that it meets are added to `unwrapped`. */
  constructor(max: number, unwrapped: Set<string>, take: (entry: Entry) => void, layer = 0) {
    this.#max = max;
    this.#unwrapped = unwrapped;
    this.#take = take;
    this.#layer = layer;
    this.#prefixes = new Prefixes(unwrapped);
    this.#values = new Values(max, (entry) => this.#open(entry));
  }

  add(line: Line): void {
    const isBare = line.text.charCodeAt(0) <= 32 || line.text[0] === '{' || line.column || line.more;
    if (this.#csvColumn !== undefined) this.#addToRow(line, this.#csvColumn);
    else if ((isBare && line.text[0] !== '\x1b') || this.#layer >= LAYERS) this.#values.add(line);
    else {
      if (line.line === 1 && this.#layer === 0) this.#csvColumn = messageColumn(line.text);
      if (this.#csvColumn !== undefined) return;
      const piece = this.#prefixes.strip(line);
      if (piece.stream) this.#join(piece);
      else this.#values.add(piece);
    }
  }

  tooLong(place: Place): void {
    this.#values.tooLong(place);
  }

  end(place: Place): void {
    if (this.#csvRow) this.#values.add(this.#csvRow);
    this.#values.end(place);
    for (const stream of this.#partial.keys()) this.#join({ ...place, text: '', stream });
    this.#inner?.end(place);
  }

  #open(entry: Entry): void {
    const contents = entry.fault || this.#layer >= LAYERS ? undefined : open(entry.value);
    if (!contents) this.#take(entry);
    else {
      this.#unwrapped.add(contents.name);
      for (const text of contents.texts) this.#split(text, entry.line, contents.stream);
    }
  }

  #addToRow(line: Line, column: number): void {
    const held = this.#csvRow;
    const row = held ? { ...held, text: `${held.text}\n${line.text}` } : line;
    const isOpen = hasOddQuotes(line.text) !== Boolean(held);
    this.#csvRow = isOpen && row.text.length <= this.#max ? row : undefined;
    if (this.#csvRow) return;
    const cell = isOpen ? undefined : cellOf(row.text, column);
    if (cell === undefined) this.#values.add(row);
    else {
      this.#unwrapped.add("CloudWatch's CSV");
      this.#split(cell.replace(/\n?$/, '\n'), row.line);
    }
  }

  #split(text: string, line: number, stream?: string): void {
    const parts = text.split('\n');
    for (const [index, part] of parts.entries()) {
      const more = index === parts.length - 1;
      if (part || !more) this.#join({ text: more ? part : part.replace(/\r$/, ''), line, stream, more });
    }
  }

  #join({ text, line, stream, more }: Piece): void {
    this.#inner ??= new Unwrapper(this.#max, this.#unwrapped, this.#take, this.#layer + 1);
    const whole = this.#partial.get(stream) ?? { line, text: '' };
    if (whole.text !== undefined && whole.text.length + text.length > this.#max) {
      whole.text = undefined;
      this.#inner.tooLong({ line: whole.line });
    }
    if (whole.text !== undefined) whole.text += text;
    if (more) this.#partial.set(stream, whole);
    else {
      this.#partial.delete(stream);
      if (whole.text !== undefined) this.#inner.add({ line: whole.line, text: whole.text });
    }
  }
}
