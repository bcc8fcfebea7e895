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

interface Encoding {
  /** How many bytes at the end may belong to a character that the next chunk completes. */
  unfinished(bytes: Buffer): number;
  decode(bytes: Buffer): string;
}

const sequenceLength = (lead: number) => (lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

const UTF8: Encoding = {
  unfinished(bytes) {
    for (let back = 1; back <= 3; back++) {
      const byte = bytes[bytes.length - back] ?? 0;
      if (byte >> 6 !== 0b10) return sequenceLength(byte) > back ? back : 0;
    }
    return 0;
  },
  decode(bytes) {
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
  },
};

const utf16 = (bigEndian: boolean): Encoding => ({
  unfinished: (bytes) => bytes.length % 2,
  decode(bytes) {
    if (bytes.length === 1) return standIn(bytes[0] as number);
    return (bigEndian ? bytes.swap16() : bytes).toString('utf16le');
  },
});

function encodingOf(head: Buffer): Encoding {
  if (startsWith(head, 'fffe0000') || startsWith(head, '0000feff')) {
    throw new Error('it is UTF-32; save it as UTF-8');
  }
  // Without a byte-order mark, UTF-16 shows by the zero halves of its first two characters.
  if (startsWith(head, 'fffe') || (head[0] && head[1] === 0 && !head[3])) return utf16(false);
  if (startsWith(head, 'feff') || (head[0] === 0 && head[1] && !head[2])) return utf16(true);
  return UTF8;
}

/** The text of UTF-8 or UTF-16 bytes. */
export async function* decoded(chunks: Chunks): AsyncIterable<string> {
  const [head, all] = await peek(chunks);
  const encoding = encodingOf(head);
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of all) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const end = bytes.length - encoding.unfinished(bytes);
    held = bytes.subarray(end);
    yield encoding.decode(bytes.subarray(0, end));
  }
  yield encoding.decode(held);
}

/** Ends with a line feed each record that a bare carriage return ends. No JSON string can hold one. */
export async function* withLineFeeds(texts: AsyncIterable<string>): AsyncIterable<string> {
  let held = '';
  for await (const next of texts) {
    const text = held + next;
    held = text.endsWith('}\r') ? '}\r' : text.endsWith('}') ? '}' : '';
    const ready = held ? text.slice(0, -held.length) : text;
    yield ready.includes('\r') ? ready.replace(/\}\r(?![\r\n])/g, '}\n') : ready;
  }
  yield held;
}
