import { type Problem, problem } from '../../validate/problem.js';
import { findUndecodable, spellUndecodable } from './decode.js';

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

/** Whether text holds part of a record, perhaps with its quotes escaped, and so is more than other output. */
export const looksLikeRecord = (text: string): boolean =>
  /"(_timestamp|_cologneLog|level|log\.level|severity|logger)\\*"+\s*:/.test(text);

export const REST = fault('rest', 'more of the same', 'a record');

export const faultAt = ({ line, column }: Place, fault: Fault, text = ''): Entry => ({
  line,
  column,
  text,
  value: undefined,
  fault,
});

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
  const bad = fault('damage', found, 'UTF-8; recode a file in another encoding, as with iconv');
  return faultAt(placeIn(text, index, start), bad, spellUndecodable(text));
}
