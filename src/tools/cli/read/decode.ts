import { isUtf8 } from 'node:buffer';
import { type Chunks, peek, startsWith } from './bytes.js';

// A byte that cannot be decoded travels on as the lone surrogate U+DC00 + byte. Good text never holds one,
// so whoever takes the line can say where the byte is, and U+FFFD remains a character like any other.
const BYTE_BASE = 0xdc00;
const LONE_SURROGATE = /\p{Surrogate}/gu;

const standIn = (byte: number) => String.fromCharCode(BYTE_BASE + byte);

/** Where the first undecodable byte of a text is, or -1. */
export const findUndecodable = (text: string): number =>
  (text as string & { isWellFormed(): boolean }).isWellFormed() ? -1 : text.search(LONE_SURROGATE);

/** Spells undecodable bytes as `\xE9`, and halves of a UTF-16 pair as `\uD83D`. */
export const spellUndecodable = (text: string): string =>
  text.replace(LONE_SURROGATE, (unit) => {
    const hex = unit.charCodeAt(0).toString(16).toUpperCase();
    return hex.startsWith('DC') ? `\\x${hex.slice(2)}` : `\\u${hex}`;
  });

const sequenceLength = (lead: number) => (lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

export function fromUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  let good = 0;
  for (let at = 0; at < bytes.length; ) {
    const byte = bytes[at] as number;
    const length = sequenceLength(byte);
    if (byte < 0x80 || isUtf8(bytes.subarray(at, at + length))) at += length;
    else {
      text += bytes.toString('utf8', good, at) + standIn(byte);
      good = ++at;
    }
  }
  return text + bytes.toString('utf8', good);
}

/** How long a text was in UTF-8. */
export const byteLengthOf = (text: string): number => Buffer.byteLength(text.replace(LONE_SURROGATE, '?'));

/** Joined pieces, with each character whole again that a cut between them had divided. */
export const mended = (text: string): string =>
  findUndecodable(text) < 0
    ? text
    : text.replace(/[\udc80-\udcff]+/gu, (standIns) => fromUtf8(Buffer.from(standIns, 'latin1')));

/** Decodes a chunk, except for the bytes at its end that may belong to a character which the next one completes. */
type Decoder = (bytes: Buffer) => { text: string; used: number };

const utf8: Decoder = (bytes) => {
  let used = bytes.length;
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte >> 6 === 0b10) continue;
    if (sequenceLength(byte) > back) used -= back;
    break;
  }
  return { text: fromUtf8(bytes.subarray(0, used)), used };
};

/** A cut inside a code unit shifts all that follows by a byte. The end of a key at an odd place shows that. */
function utf16(bigEndian: boolean): Decoder {
  const ordered = (bytes: Buffer) => (bigEndian ? Buffer.from(bytes).swap16() : bytes);
  const endOfKey = ordered(Buffer.from('":', 'utf16le'));
  const isAscii = (unit: number) => unit > 0 && unit < 0x80;
  return (bytes) => {
    const unitAt = (at: number) => (bigEndian ? bytes.readUInt16BE(at) : bytes.readUInt16LE(at));
    let text = '';
    let done = 0;
    for (let key = bytes.indexOf(endOfKey); key >= 0; key = bytes.indexOf(endOfKey, key + endOfKey.length)) {
      if ((key - done) % 2 === 0) continue;
      let start = key;
      while (start - 2 > done && isAscii(unitAt(start - 2))) start -= 2;
      text +=
        ordered(bytes.subarray(done, start - 1)).toString('utf16le') + standIn(bytes[start - 1] as number);
      done = start;
    }
    const used = bytes.length - ((bytes.length - done) % 2);
    return { text: text + ordered(bytes.subarray(done, used)).toString('utf16le'), used };
  };
}

function decoderFor(head: Buffer): Decoder {
  // More zeros behind the mark are a hole in UTF-16.
  if ((startsWith(head, 'fffe0000') && head[4] !== 0) || startsWith(head, '0000feff')) {
    throw new Error('it is UTF-32; save it as UTF-8');
  }
  // Without a byte-order mark, UTF-16 shows by the zero halves of its first two characters.
  if (startsWith(head, 'fffe') || (head[0] && head[1] === 0 && head[2] !== 0 && !head[3]))
    return utf16(false);
  if (startsWith(head, 'feff') || (head[0] === 0 && head[1] && !head[2] && head[3] !== 0)) return utf16(true);
  return utf8;
}

/** The text of UTF-8 or UTF-16 bytes. */
export async function* decoded(chunks: Chunks): AsyncIterable<string> {
  const [head, all] = await peek(chunks);
  const decode = decoderFor(head);
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of all) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const { text, used } = decode(bytes);
    held = bytes.subarray(used);
    yield text;
  }
  yield [...held].map(standIn).join('');
}
