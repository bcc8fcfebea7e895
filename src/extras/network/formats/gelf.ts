import { boundText } from '../../../record/cut.js';
import { failureOf } from '../../../record/text.js';
import type { LogRecord } from '../../../record/types.js';
import { flatten, type Naming } from './fields.js';
import { byteLength } from './size.js';

const NAMING: Naming = {
  forbidden: /[^\w.-]/gu,
  length: 200,
  // GELF forbids `_id`. A server strips the prefix, so the others would meet names of its own or its store's.
  reserved: new Set([
    ...['logger', 'id', 'version', 'host', 'short_message', 'full_message', 'timestamp', 'level'],
    ...['message', 'source', 'streams', '_id', '_index', '_source', '_type'],
  ]),
  stored: (name) => name.replaceAll('.', '_'),
};

// Graylog's store refuses a whole message over an additional field with more bytes than this.
const MAX_FIELD = 32_766;

function bounded(value: string | number): string | number {
  if (typeof value === 'number' || value.length * 3 <= MAX_FIELD || byteLength(value) <= MAX_FIELD)
    return value;
  // The rest is room for the mark of the cut.
  const { read } = new TextEncoder().encodeInto(value, new Uint8Array(MAX_FIELD - 50));
  return boundText(value, read, undefined);
}

/** The GELF 1.1 payload of a record. */
export function toGelf(record: LogRecord, host: string): string {
  const { message } = record;
  const failure = failureOf((key) => record[key]);
  // A server discards a message whose `short_message` is blank.
  const short = /[^\s\0-\x1f].*/.exec(message)?.[0] ?? '(empty)';
  let full = failure ? `${message}\n${failure.stack || `${failure.name}: ${failure.message}`}` : message;
  let fields = '';
  for (const [name, value] of flatten(record, NAMING)) {
    const kept = bounded(value);
    fields += `,"_${name}":${JSON.stringify(kept)}`;
    // `full_message` has no such limit.
    if (kept !== value && name !== 'error.stack') full += `\n${name}: ${value}`;
  }
  const payload = JSON.stringify({
    version: '1.1',
    host,
    short_message: short,
    full_message: full && full !== short ? full : undefined,
    timestamp: Number(record._timestamp / 1000n) / 1e6,
    level: record._level,
    _logger: record._from,
  });
  return `${payload.slice(0, -1)}${fields}}`;
}

export const MAX_CHUNKS = 128;
export const CHUNK_HEADER = 12;

/** Cuts a payload into datagrams of at most `size` bytes. */
export function toChunks(payload: Uint8Array, size: number, newId: () => Uint8Array): Uint8Array[] {
  if (payload.length <= size) return [payload];
  const room = size - CHUNK_HEADER;
  const total = Math.ceil(payload.length / room);
  const id = newId();
  return Array.from({ length: total }, (_, index) => {
    const part = payload.subarray(index * room, (index + 1) * room);
    const chunk = new Uint8Array(CHUNK_HEADER + part.length);
    chunk.set([0x1e, 0x0f, ...id, index, total]);
    chunk.set(part, CHUNK_HEADER);
    return chunk;
  });
}
