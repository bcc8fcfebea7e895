import type { Line } from './lines.js';

/** The quote that opens a cell with a record. It cannot stand inside a cell, where quotes are doubled, nor in JSON. */
const RECORD_CELL = /(?<=^|,)"(?=\{"")/;

export const hasRecordCell = (text: string): boolean => text.includes('"{""') && RECORD_CELL.test(text);

/** The lines of a row that is damaged, or has no header, with the records in it no longer quoted. */
export const salvaged = (row: string): string[] =>
  row.split(RECORD_CELL).flatMap((part) => part.replaceAll('""', '"').split('\n'));

const hasOddQuotes = (text: string) => text.split('"').length % 2 === 0;

/** The text of a cell, unless a quote stands where none may. */
function unquoted(cell: string): string | undefined {
  const [, inside] = /^"(.*)"$/s.exec(cell) ?? [];
  const bare = inside?.replaceAll('""', '') ?? cell;
  return bare.includes('"') ? undefined : (inside?.replaceAll('""', '"') ?? cell);
}

function cellsOf(row: string): (string | undefined)[] {
  const cells: string[] = [];
  let isInQuotes = false;
  for (const part of row.split(',')) {
    cells.push(isInQuotes ? `${cells.pop()},${part}` : part);
    if (hasOddQuotes(part)) isInQuotes = !isInQuotes;
  }
  return cells.map(unquoted);
}

/** Gathers the rows of CloudWatch's export as CSV. */
export class Csv {
  readonly #names: string[];
  readonly #max: number;
  readonly #take: (row: Line, message: string | undefined) => void;
  /** A row whose last cell is still open. */
  #held: Line | undefined;

  /** The names of the columns, if a line is the header of such an export. */
  static header(text: string): string[] | undefined {
    const names = /^[\w@",.]{1,500}$/.test(text) ? text.replace(/["@]/g, '').split(',') : [];
    return names.includes('timestamp') && names.includes('message') ? names : undefined;
  }

  /** `take` gets no message for a damaged row. */
  constructor(names: string[], max: number, take: (row: Line, message: string | undefined) => void) {
    this.#names = names;
    this.#max = max;
    this.#take = take;
  }

  add(line: Line): void {
    if (hasRecordCell(line.text)) this.end();
    const held = this.#held;
    const row = held ? { ...held, text: `${held.text}\n${line.text}` } : line;
    const isOpen = hasOddQuotes(line.text) !== Boolean(held);
    this.#held = isOpen && row.text.length <= this.#max ? row : undefined;
    if (this.#held) return;
    const cells = cellsOf(row.text);
    const isWhole = cells.length === this.#names.length && !cells.includes(undefined);
    this.#take(row, isWhole ? cells[this.#names.indexOf('message')] : undefined);
  }

  end(): void {
    if (this.#held) this.#take(this.#held, undefined);
    this.#held = undefined;
  }
}
