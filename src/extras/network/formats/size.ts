import { boundText } from '../../../record/cut.js';
import { ObjectDraft } from '../../../record/draft.js';
import { isReserved } from '../../../record/header.js';
import { DEFAULT_LIMITS } from '../../../record/limits.js';
import type { LogRecord } from '../../../record/types.js';
import { Walk } from '../../../record/walk.js';
import type { Fields } from '../../../support/kinds.js';
import { put } from '../../../support/kinds.js';

const encoder = new TextEncoder();
const NOT_ASCII = /[^\0-\x7f]/;

export const isAscii = (text: string): boolean => !NOT_ASCII.test(text);

export const byteLength = (text: string): number =>
  isAscii(text) ? text.length : encoder.encode(text).length;

/** A copy whose strings have at most `room` characters, and whose fields have twice that in all. */
function shorten(record: LogRecord, room: number): LogRecord {
  const copy: Fields = {};
  const fields: Fields = {};
  for (const key of Object.keys(record)) put(isReserved(key) ? copy : fields, key, record[key]);
  copy.message = boundText(record.message, room, undefined);
  Walk.start({ limits: { ...DEFAULT_LIMITS, string: room } }, room * 2).addFields(
    new ObjectDraft(copy),
    fields,
  );
  return copy as LogRecord;
}

/** Encodes a record in at most `max` bytes. Values are cut, visibly, so that the syntax around them stays. */
export function fit(record: LogRecord, max: number, encode: (record: LogRecord) => string): string {
  let text = encode(record);
  // No character takes more than three bytes for each of its UTF-16 units.
  for (let room = max; text.length * 3 > max && byteLength(text) > max; ) {
    room = Math.floor(room * 0.75);
    if (room < 10) throw new RangeError(`the header alone takes more than ${max} bytes`);
    text = encode(shorten(record, room));
  }
  return text;
}
