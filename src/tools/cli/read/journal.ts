import { byteLengthOf } from './decode.js';
import { fault } from './entry.js';
import { JOURNAL_LINE, SHORTEST_FULL_PIECE } from './pieces.js';

export const HIDDEN = fault(
  'damage',
  'a message that journalctl has hidden, because it is long or not printable',
  'its text; run journalctl with --all',
);

/** What the text modes print in place of such a message. */
export const BLOB = /^\[[\d.]+[BKMG] blob data\]$/;

/** A piece that is shorter by more than this was cut under another `LineMax`. */
const MOST_SPACES = 256;

/** journald trims each piece of a long line. This gives a piece back the spaces that stood before the cut. */
export function untrimmed(text: string): string {
  if (text.length < SHORTEST_FULL_PIECE) return text;
  const missing = JOURNAL_LINE - byteLengthOf(text);
  return missing > 0 && missing <= MOST_SPACES ? text + ' '.repeat(missing) : text;
}

/** The first line of an entry of `-o export` or `-o verbose`, which print a line for each field. */
export const ENTRY_START = /^(__CURSOR=|\w{3} [\d-]+ [\d:.]+ \S+ \[)s=\w+;i=/;

// `-o export` prints an unprintable message on the line after its name, behind eight bytes of length.
const MESSAGE = /^(?: {4})?MESSAGE=|^.{1,3}\0{4}/s;
const OTHER_FIELD = /^(?: {4})?[A-Z\d_]+(=|$)/;
/** Damage can put a message, or a part of one, on what looks like another field's line. */
const PART_OF_MESSAGE = /MESSAGE=|\{("|$)|\}$/;

/** In those modes: the message on a line, nothing for another field, and any other line as it is. */
export function messageOn(text: string): string | undefined {
  if (MESSAGE.test(text)) return text.replace(MESSAGE, '');
  const isField = !text || OTHER_FIELD.test(text) || ENTRY_START.test(text);
  return isField && !PART_OF_MESSAGE.test(text) ? undefined : text;
}
