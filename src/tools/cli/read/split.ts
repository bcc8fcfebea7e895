import { quote } from '../../validate/problem.js';
import { Cursor } from './cursor.js';
import { spellUndecodable } from './decode.js';
import {
  BIGINT,
  BURIED,
  CUT_OFF,
  type Entry,
  type Fault,
  fault,
  inOtherEncoding,
  looksLikeRecord,
  MIXED,
  notJson,
  type Place,
  placeIn,
  REST,
  tooLong,
  undecodable,
} from './entry.js';
import { type Scan, scan, skipSpace } from './scan.js';

const ARRAY_START = /[ \t]*\[(?=\s*(\{\s*["}]|\]\s*$))/y;
const MAYBE_ARRAY_START = /[ \t]*\[\s*([{\]]\s*)?$/y;
const RECORD_START = /^\s*\{\s*("|$)/;
const LARGE = 65_536;

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const withoutReturn = (line: string) => (line.endsWith('\r') ? line.slice(0, -1) : line);

/**
 * Cuts text into entries as it arrives: JSON lines, indented objects, or the items of an array. After a fault
 * it reads on from the next line, so a broken record never takes a good one with it.
 */
export class Splitter {
  readonly #cursor = new Cursor();
  readonly #max: number;
  readonly #take: (entry: Entry) => void;
  /** Inside an array, what comes next. After a fault that is anything. */
  #array: 'first' | 'item' | 'comma' | 'anything' | undefined;
  /** Once there are JSON lines, an array is one value among them and not the log itself. */
  #hasLines = false;
  #afterText = false;
  /** The indentation of a broken indented object, while its lines go by. */
  #brokenIndent: number | undefined;
  /** Whether that object has so far passed for a program's own output, which may be skipped. */
  #brokenIsText = false;
  #retryAt = 0;
  #midLine = false;

  constructor(max: number, take: (entry: Entry) => void) {
    this.#max = max;
    this.#take = take;
  }

  get line(): number {
    return this.#cursor.line;
  }

  push(chunk: string): void {
    this.#cursor.append(chunk);
    if (this.#cursor.pending >= this.#retryAt || (this.#midLine && chunk.includes('\n'))) this.#run();
  }

  end(): void {
    const cursor = this.#cursor;
    cursor.last = true;
    this.#run();
    if (this.#array && this.#array !== 'anything') {
      this.#emit('', fault('damage', 'an array that is cut off', '"]"'), cursor.place);
    }
  }

  #run(): void {
    const cursor = this.#cursor;
    while (cursor.pending > 0) {
      if (this.#next()) continue;
      if (cursor.pending <= this.#max) break;
      this.#giveUp('', tooLong(this.#max), { line: cursor.line });
    }
    // Scanning a large unfinished value anew for every chunk would take quadratic time.
    this.#retryAt = cursor.pending > LARGE ? Math.min(cursor.pending * 2, this.#max + 1) : 0;
    this.#midLine = cursor.lineEnd() < 0;
  }

  /** Like each step below, returns false if it needs more text. */
  #next(): boolean {
    const cursor = this.#cursor;
    if (this.#brokenIndent !== undefined) return this.#nextOfBroken(this.#brokenIndent);
    if (this.#array) return this.#nextInArray();
    // Files that were joined have a mark at the start of each part.
    cursor.skipByteOrderMark();
    const opens = !this.#hasLines && this.#opensArray();
    if (opens === undefined) return false;
    if (!opens) return this.#nextLine();
    cursor.moveTo(ARRAY_START.lastIndex);
    this.#array = 'first';
    return true;
  }

  /** Whether the log is an array that starts here, as against a program's own output. Undefined if too early. */
  #opensArray(): boolean | undefined {
    const cursor = this.#cursor;
    const { text, last } = cursor;
    ARRAY_START.lastIndex = MAYBE_ARRAY_START.lastIndex = cursor.at;
    if (!last && MAYBE_ARRAY_START.test(text)) return undefined;
    const [, start] = ARRAY_START.exec(text) ?? [];
    if (!start || start[0] === ']') return start !== undefined;
    const first = scan(text, ARRAY_START.lastIndex);
    if (first.expected && first.at === text.length && !last) return undefined;
    return looksLikeRecord(text.slice(cursor.at, first.at));
  }

  #nextLine(): boolean {
    const cursor = this.#cursor;
    const end = cursor.lineEnd();
    if (end < 0) return false;
    const text = withoutReturn(cursor.text.slice(cursor.at, end));
    const first = text[skipSpace(text, 0)];
    const place = { line: cursor.line };
    if (first === '{' || first === '[') {
      const value = text.length > this.#max || text.length < 2 ? undefined : parse(text);
      if (value === undefined) return this.#nextScanned();
      this.#hasLines = true;
      this.#emit(text, undefined, place, value);
    } else if (text.trim()) this.#emit(text, notJson(text), place);
    else if (this.#afterText) this.#emit(text, REST, place);
    cursor.nextLine(end);
    return true;
  }

  /** A line that starts like JSON and is none: the start of an indented object, or a fault. */
  #nextScanned(): boolean {
    const cursor = this.#cursor;
    const result = scan(cursor.text, cursor.at);
    if (result.expected) return this.#broken(result);
    const end = cursor.lineEnd(result.at);
    if (end < 0) return false;
    const after = skipSpace(cursor.text, result.at);
    if (after < end) return this.#broken({ at: after, expected: 'a line feed after the record' });
    this.#hasLines = true;
    this.#emitScanned(result.at, { line: cursor.line });
    cursor.nextLine(end);
    return true;
  }

  #nextInArray(): boolean {
    const cursor = this.#cursor;
    cursor.moveTo(skipSpace(cursor.text, cursor.at));
    const character = cursor.text[cursor.at];
    const wanted = this.#array;
    if (character === undefined) return true;
    if (character === ']') {
      if (wanted === 'item') this.#emit('', fault('damage', '"]"', 'a record after the comma'), cursor.place);
      this.#array = undefined;
      cursor.at++;
    } else if (character === ',' && (wanted === 'comma' || wanted === 'anything')) {
      this.#array = 'item';
      cursor.at++;
    } else if (wanted === 'comma') {
      this.#emit('', fault('damage', quote(character), '"," or "]"'), cursor.place);
      this.#array = 'item';
    } else {
      const result = scan(cursor.text, cursor.at);
      if (result.expected) return this.#broken(result);
      this.#emitScanned(result.at, cursor.place);
      this.#array = 'comma';
    }
    return true;
  }

  #nextOfBroken(indent: number): boolean {
    const cursor = this.#cursor;
    const end = cursor.lineEnd();
    if (end < 0) return false;
    const text = withoutReturn(cursor.text.slice(cursor.at, end));
    const depth = skipSpace(text, 0);
    const inside = depth > indent || depth === text.length;
    if (!inside) this.#brokenIndent = undefined;
    if (inside || text[depth] === '}') {
      const hidesRecord = this.#brokenIsText && looksLikeRecord(text);
      if (hidesRecord) this.#brokenIsText = false;
      this.#emit(text, hidesRecord ? BURIED : REST, cursor.place);
      cursor.nextLine(end);
    }
    return true;
  }

  /** Reports the value at the cursor, which is not JSON. */
  #broken({ at, expected }: Scan): boolean {
    const cursor = this.#cursor;
    const { text: all, at: start } = cursor;
    if (at === all.length && !cursor.last) return false;
    const end = cursor.lineEnd();
    const text = withoutReturn(all.slice(start, end < 0 ? undefined : end));
    // An indented object goes on after its first line, but not with a brace in the first column.
    const goesOn = text.trim() === '{' && !all.startsWith('\n{', at - 1);
    const isCut = at === all.length || (!goesOn && at >= start + text.length);
    if (!this.#array && !text.trimStart().startsWith('{'))
      this.#giveUp(text, notJson(text), { line: cursor.line });
    else if (isCut && RECORD_START.test(text)) this.#giveUp(text, CUT_OFF, cursor.place);
    else {
      const found = quote(all.slice(at, at + 20).replace(/(?<=.)\r?\n.*/s, ''));
      // An array may be one long line, so the reader is told how much goes unread.
      const broken = this.#array
        ? fault('damage', `broken JSON at ${found}`, `${expected}; reading goes on after this line`)
        : fault(
            looksLikeRecord(text + all.slice(start, at)) ? 'damage' : 'text',
            `broken JSON at ${found}`,
            `${expected}`,
          );
      this.#giveUp(text, broken, placeIn(all.slice(start, at), at - start, cursor.place));
    }
    return true;
  }

  /** Reports a fault and leaves the current line. */
  #giveUp(text: string, fault: Fault, place: Place): void {
    const cursor = this.#cursor;
    const opening = /^([ \t]*)\{[ \t\r]*\n/.exec(cursor.text.slice(cursor.at, cursor.at + 200));
    if (opening) this.#brokenIndent = cursor.column - 1 + (opening[1] as string).length;
    this.#brokenIsText = fault.kind === 'text';
    if (this.#array) this.#array = 'anything';
    this.#emit(text, fault, place);
    cursor.dropLine();
  }

  #emitScanned(end: number, place: Place): void {
    const text = this.#cursor.text.slice(this.#cursor.at, end);
    const value = text.length > this.#max ? undefined : parse(text);
    this.#emit(text, value === undefined ? BIGINT : undefined, place, value);
    this.#cursor.moveTo(end);
  }

  #emit(text: string, fault: Fault | undefined, place: Place, value?: unknown): void {
    const { line, column } = place;
    this.#afterText = fault !== undefined;
    if (text.length > this.#max)
      this.#take({ line, column, text: '', value: undefined, fault: tooLong(this.#max) });
    // A cut can fall inside a character, and is then the cause to name.
    else if (fault === CUT_OFF) this.#take({ line, column, text: spellUndecodable(text), value, fault });
    else if (fault && inOtherEncoding(text)) this.#take({ line, column, text: '', value, fault: MIXED });
    else this.#take(undecodable(text, this.#cursor) ?? { line, column, text, value, fault });
  }
}
