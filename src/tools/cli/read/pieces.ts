// A tool that splits long lines either marks its cuts or does not. Marked pieces are joined before a line's own
// prefixes come off, and unmarked ones after that, since only the bare JSON shows whether they belong together.

import { byteLengthOf, mended } from './decode.js';
import type { Place } from './entry.js';
import type { Line, Stage } from './lines.js';
import { parse, scan } from './scan.js';

/** What a wrapper held: a line, or a piece of one. */
export interface Piece extends Line {
  /** Who wrote it. Pieces of one line may have another source's lines between them. */
  source?: string | undefined;
  /**
   * - `partial`: the wrapper says that the line goes on in a later piece
   * - `unsure`: the line may go on, and only its JSON can tell
   * - `dropped`: as `unsure`, and the line feeds inside the piece were taken out
   */
  ending?: 'partial' | 'unsure' | 'dropped' | undefined;
}

/** Restores the lines of a tool that marks each piece but the last as `partial`. */
export class MarkedCuts {
  readonly #max: number;
  readonly #next: Stage<Piece>;
  /** For each source, the start of a line. Past the limit, it has no text. */
  readonly #held = new Map<string | undefined, { line: number; text: string | undefined }>();

  constructor(max: number, next: Stage<Piece>) {
    this.#max = max;
    this.#next = next;
  }

  add(piece: Piece): void {
    const { source, ending } = piece;
    const { line, text: start } = this.#held.get(source) ?? { line: piece.line, text: '' };
    const fits = start !== undefined && start.length + piece.text.length <= this.#max;
    if (!fits && start !== undefined) this.#next.tooLong({ line });
    const text = fits ? start + piece.text : undefined;
    if (ending === 'partial') this.#held.set(source, { line, text });
    else {
      this.#held.delete(source);
      if (text !== undefined) this.#next.add({ line, text: mended(text), source, ending });
    }
  }

  end(place: Place): void {
    for (const source of this.#held.keys()) this.add({ line: place.line, text: '', source });
    this.#next.end(place);
  }
}

/** The bytes after which journald cuts a line, unless its `LineMax` is set. */
export const JOURNAL_LINE = 49_152;
/** The bytes that pm2 reads at once. */
const PM2_CHUNK = 65_536;
/** No character takes more than four bytes, so a shorter text fills neither. */
export const SHORTEST_FULL_PIECE = JOURNAL_LINE / 4;
/** A record is scanned again with each of its pieces, so their number needs a limit. */
const MAX_PIECES = 1000;

const mayGoOn = ({ text, ending }: Piece) =>
  ending !== undefined ||
  (text.length >= SHORTEST_FULL_PIECE && [JOURNAL_LINE, PM2_CHUNK].includes(byteLengthOf(text)));

/** Where the first object of a text ends; or that it is `open` at the end of the text, or `broken` or missing. */
function endOfObject(text: string): number | 'open' | 'broken' {
  const start = text.search(/\{("|$)/);
  if (start < 0) return 'broken';
  const { at, expected } = scan(text, start);
  return !expected ? at : at === text.length ? 'open' : 'broken';
}

/** Restores the lines of a tool that does not mark its cuts. It joins pieces only where their JSON fits together. */
export class UnmarkedCuts {
  readonly #max: number;
  readonly #next: Stage;
  /** For each source, a record that is still open. */
  readonly #held = new Map<string | undefined, Line & { pieces: number }>();

  constructor(max: number, next: Stage) {
    this.#max = max;
    this.#next = next;
  }

  /** Returns what follows a record in a piece whose line feeds were dropped. */
  add(piece: Piece): Piece | undefined {
    const held = this.#held.size > 0 ? this.#held.get(piece.source) : undefined;
    if (!held && !mayGoOn(piece)) return void this.#next.add(piece);
    this.#held.delete(piece.source);
    const text = held ? mended(held.text + piece.text) : piece.text;
    const whole = { text, line: (held ?? piece).line, pieces: (held?.pieces ?? 0) + 1 };
    const end = endOfObject(text);
    const waits = end === 'open' && mayGoOn(piece) && whole.pieces < MAX_PIECES && text.length <= this.#max;
    // A record that was cut after a colon would take the whole record behind it for a field.
    const fits = typeof end === 'number' || (waits && !(piece.text[0] === '{' && parse(piece.text)));
    if (held && !fits) {
      this.#next.add(held);
      return this.add(piece);
    }
    if (waits) return void this.#held.set(piece.source, whole);
    const length = piece.ending === 'dropped' && typeof end === 'number' ? end : text.length;
    this.#next.add({ text: text.slice(0, length), line: whole.line });
    return length < text.length ? { ...piece, text: text.slice(length) } : undefined;
  }

  end(place: Place): void {
    for (const held of this.#held.values()) this.#next.add(held);
    this.#next.end(place);
  }
}
