import { count, quote } from '../../validate/problem.js';
import { Block } from './block.js';
import { type Entry, type Fault, fault, faultAt, looksLikeRecord, type Place, REST } from './entry.js';
import { entriesOfBroken, recordsIn } from './faults.js';
import { ARRAY_START, type Line, type Stage } from './lines.js';
import { isTooDeep, MAX_DEPTH, parse, scan, skipSpace } from './scan.js';

const TOO_DEEP = fault('damage', `more than ${count(MAX_DEPTH, 'level')} of nesting`, 'less');
const tooLong = (max: number) =>
  fault('damage', `a line or record of more than ${count(max, 'character')}`, 'less, or a larger --max-size');

/** An array that shows no record in this many characters is a program's own output. */
const LONGEST_ARRAY_HEAD = 65_536;

const partOf = (line: Line, at: number): Line => ({
  ...line,
  text: line.text.slice(at),
  column: (line.column ?? 1) + at,
});

/** Makes entries of lines: JSON lines, indented objects, or the items of an array. */
export class Values implements Stage {
  readonly #max: number;
  readonly #take: (entry: Entry) => void;
  #block: Block | undefined;
  /** Inside an array that is the log, what comes next. After a fault that is anything. */
  #array: 'first' | 'item' | 'comma' | 'anything' | undefined;
  /** Once there are JSON lines, an array is one value among them and not the log itself. */
  #hasLines = false;
  /** A blank line is passed on only as a part of a program's own output. */
  #afterText = false;
  /** That of the line in hand, whichever part of it is being read. */
  #indent = 0;
  /** A line that is too long may come in several parts, and is reported once. */
  #refusedLine = 0;

  constructor(max: number, take: (entry: Entry) => void) {
    this.#max = max;
    this.#take = take;
  }

  add(line: Line): void {
    // An indented record may start right behind a hole.
    const opening = line.text.endsWith('{') ? line.text.lastIndexOf('\0') + 1 : 0;
    if (opening > 0) {
      this.add({ ...line, text: line.text.slice(0, opening), more: false });
      this.add({ ...line, text: line.text.slice(opening) });
      return;
    }
    if (this.#block?.isEndedBy(line)) this.#close();
    if (this.#block) this.#reopenAsArray(this.#block, line);
    if (!line.column) this.#indent = skipSpace(line.text, 0);
    for (let rest: Line | undefined = line; rest; ) {
      if (this.#block) rest = this.#gather(this.#block, rest);
      else rest = this.#array ? this.#inArray(rest) : this.#start(rest);
    }
  }

  tooLong(place: Place): void {
    this.#close();
    this.#report(tooLong(this.#max), place);
  }

  end(place: Place): void {
    this.#close();
    if (this.#array && this.#array !== 'anything')
      this.#report(fault('damage', 'an array that is cut off', '"]"'), place);
  }

  /** Like the two steps below, it returns what is left of the line. */
  #start(line: Line): Line | undefined {
    const { text, column } = line;
    const indent = skipSpace(text, 0);
    const first = text[indent];
    if (first === undefined) {
      if (this.#afterText) this.#take(faultAt(line, REST, text));
    } else if (first === '[' && this.#isLogArray('', text)) {
      this.#array = 'first';
      return partOf(line, indent + 1);
    } else if (line.more || text.length > this.#max || (column && this.#refusedLine === line.line)) {
      if (this.#refusedLine !== line.line) this.tooLong(line);
      this.#refusedLine = line.line;
    } else if (!this.#read(text, line)) {
      const isOpen = (first === '{' || first === '[') && scan(`${text}\n`, 0).at > text.length;
      if (isOpen) return this.#openBlock(line);
      this.#broken(text, line);
    }
    return undefined;
  }

  #gather(block: Block, line: Line): Line | undefined {
    const wasWithin = block.size <= this.#max;
    const end = block.take(line);
    if (wasWithin && block.size > this.#max) this.#report(tooLong(this.#max), block.start);
    if (end < 0) return undefined;
    const rest = partOf(line, end);
    const isOwn = !this.#array && !/^\s*(\{|$)/.test(rest.text);
    if (isOwn && block.text) block.text += rest.text;
    this.#close(true);
    return isOwn || !rest.text.trim() ? undefined : rest;
  }

  #inArray(given: Line): Line | undefined {
    const line = partOf(given, skipSpace(given.text, 0));
    const [character] = line.text;
    const wanted = this.#array;
    if (character === undefined) return undefined;
    if (character === ']') {
      if (wanted === 'item') this.#report(fault('damage', '"]"', 'a record after the comma'), line);
      this.#array = undefined;
      return line.text.trimEnd().length > 1 ? partOf(line, 1) : undefined;
    }
    if (wanted === 'comma' || (wanted === 'anything' && character === ',')) {
      this.#array = 'item';
      if (character === ',') return partOf(line, 1);
      this.#report(fault('damage', quote(character), '"," or "]"'), line);
    }
    const { at, expected } = scan(line.text, 0);
    const isOpen = expected && at === line.text.length;
    if ((character === '{' || character === '[') && (isOpen || at > this.#max)) return this.#openBlock(line);
    // A stray quote makes a string that ends inside the next record. A broken item ends where a whole record starts.
    const isBroken = expected || (character === '"' && !/^\s*([,\]]|$)/.test(line.text.slice(at)));
    const [next] = isBroken ? recordsIn(line.text) : [];
    const text = line.text.slice(0, isBroken ? next?.start || next?.end : at);
    this.#array = isBroken ? 'anything' : 'comma';
    if (!this.#read(text, line)) this.#broken(text, line);
    return partOf(line, text.length);
  }

  /** Whether a line, with the lines `before` it, starts an array that is the log, and not a program's own output. */
  #isLogArray(before: string, text: string): boolean {
    return !this.#array && !this.#hasLines && looksLikeRecord(text) && ARRAY_START.test(before + text);
  }

  /** Of an array over several lines, only a later line shows that. The earlier ones are then read again. */
  #reopenAsArray({ text, start, size }: Block, line: Line): void {
    if (size > LONGEST_ARRAY_HEAD || !this.#isLogArray(text, line.text)) return;
    this.#block = undefined;
    this.#array = 'first';
    for (const [index, each] of text.replace('[', ' ').split('\n').slice(0, -1).entries())
      this.add({ text: each, line: start.line + index });
  }

  #openBlock(line: Line): Line {
    this.#block = new Block(line, this.#indent, this.#max);
    return line;
  }

  #close(isWhole = false): void {
    const block = this.#block;
    if (!block) return;
    this.#block = undefined;
    if (this.#array) this.#array = isWhole ? 'comma' : 'anything';
    const text = block.text.replace(/\n$/, '');
    if (text && !this.#read(text, block.start)) this.#broken(text, block.start);
  }

  /** Returns whether the text has been dealt with. */
  #read(text: string, place: Place): boolean {
    const first = text[skipSpace(text, 0)];
    if (first !== '{' && first !== '[' && !(first === '"' && looksLikeRecord(text))) return false;
    if (isTooDeep(text)) {
      this.#report(TOO_DEEP, place);
      return true;
    }
    const value = text.length < 2 ? undefined : parse(text);
    if (value === undefined) return false;
    // An empty array is a log without records.
    const fault =
      !this.#hasLines && !this.#array && Array.isArray(value) && value.length === 0 ? REST : undefined;
    this.#hasLines ||= first === '{' && !this.#array;
    this.#afterText = false;
    this.#take({ line: place.line, column: place.column, text, value, fault });
    return true;
  }

  #broken(text: string, place: Place): void {
    for (const entry of entriesOfBroken(text, place)) {
      this.#afterText = entry.fault !== undefined;
      this.#take(entry);
    }
  }

  #report(fault: Fault, place: Place): void {
    this.#take(faultAt(place, fault));
  }
}
