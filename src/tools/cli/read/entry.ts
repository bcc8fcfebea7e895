import { SEE_CONVERT } from '../../validate/older.js';
import { count, type Problem, problem, quote } from '../../validate/problem.js';
import { findUndecodable, spellUndecodable } from './decode.js';
import { MAX_DEPTH } from './scan.js';

export interface Place {
  line: number;
  column?: number | undefined;
}

/**
 * - `text`: not JSON
 * - `bigint`: JSON but for a number that ends in `n`
 * - `damage`: cut off, undecodable or too long, so something that was written cannot be read
 * - `rest`: nothing to judge, such as a blank line in a program's own output
 */
export type FaultKind = 'text' | 'bigint' | 'damage' | 'rest';

export interface Fault {
  kind: FaultKind;
  /** Made on demand: most faults of a large file are only counted. */
  problem(): Problem;
}

/** A JSON value of the input, or a piece that is none. With a fault, the place is that of the fault. */
export interface Entry extends Place {
  text: string;
  value: unknown;
  fault: Fault | undefined;
}

export const fault = (kind: FaultKind, found: string, expected: string): Fault => ({
  kind,
  problem: () => problem([], found, expected),
});

export const notJson = (text: string): Fault => ({
  kind: 'text',
  problem: () =>
    looksLikeRecord(text)
      ? problem(
          [],
          `a record inside text that is no known wrapper (${quote(text)})`,
          'a record at the end of its line',
        )
      : problem([], `text that is not JSON (${quote(text)})`, 'a record'),
});

/** Whether text holds part of a record, perhaps with its quotes escaped, and so is more than other output. */
export const looksLikeRecord = (text: string): boolean =>
  /"(_timestamp|_cologneLog|level|log\.level|severity|logger)\\*"+\s*:/.test(text);

/** Whether text that is not JSON is a record in UTF-16 read as UTF-8, or the other way round. */
export const inOtherEncoding = (text: string): boolean =>
  text.includes('\0')
    ? !looksLikeRecord(text) && looksLikeRecord(text.replaceAll('\0', ''))
    : /[\u2000-\uffff]{4}/.test(text) && looksLikeRecord(Buffer.from(text, 'utf16le').toString('latin1'));

export const MIXED = fault('damage', 'a file that mixes UTF-8 and UTF-16', 'one encoding throughout');
export const BURIED = fault('damage', 'a record inside broken JSON', 'a whole record');
export const REST = fault('rest', 'more of the same', 'a record');
export const CUT_OFF = fault('damage', 'a record that is cut off', 'the rest of it');
export const BIGINT = fault('bigint', 'a number with a trailing n', `JSON${SEE_CONVERT}`);

export const TOO_DEEP = fault('damage', `more than ${count(MAX_DEPTH, 'level')} of nesting`, 'less');

export const tooLong = (max: number): Fault =>
  fault('damage', `a line or record of more than ${count(max, 'character')}`, 'less, or a larger --max-size');

/** The place of `text[index]`, where `text` starts at `start`. */
export function placeIn(text: string, index: number, start: Place): Place {
  const lines = text.slice(0, index).split('\n');
  const before = lines.length > 1 ? 1 : (start.column ?? 1);
  return { line: start.line + lines.length - 1, column: before + (lines.at(-1) as string).length };
}

/** The entry for a text that holds an undecodable byte, if this one does. */
export function undecodable(text: string, start: Place): Entry | undefined {
  const index = findUndecodable(text);
  if (index < 0) return undefined;
  const found = `the undecodable byte ${spellUndecodable(text.charAt(index))}`;
  return {
    ...placeIn(text, index, start),
    text: spellUndecodable(text),
    value: undefined,
    fault: fault('damage', found, 'UTF-8; recode a file in another encoding, as with iconv'),
  };
}
