import { withoutCredentials } from '../../../record/errors.js';
import { attempt, type Fields } from '../../../support/kinds.js';
import { isObject, isString } from '../../../support/options.js';
import type { Answer } from './platform.js';

const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

export const isSuccess = ({ status }: Answer): boolean => status >= 200 && status < 300;

export const jsonOf = ({ body }: Answer): unknown => attempt(() => JSON.parse(decode(body)));

/** Where collectors put their words, at the top or inside one another. */
const KEYS = ['message', 'reason', 'detail', 'text', 'msg', 'error', 'errors', 'title', '0'];

const wordsIn = (value: unknown, depth: number): string | undefined =>
  isString(value)
    ? value
    : typeof value === 'object' && value && depth > 0
      ? KEYS.map((key) => wordsIn((value as Fields)[key], depth - 1)).find(Boolean)
      : undefined;

// In Protobuf, a field starts with a tag. A number has seven bits in each byte, and the eighth says that more follow.
const CODE_TAG = 0x08;
const MESSAGE_TAG = 0x12;
const MORE = 128;

/** The message of a `google.rpc.Status` in Protobuf, behind an optional code of one byte. */
function statusMessage(body: Uint8Array): string | undefined {
  let at = body[0] === CODE_TAG ? 2 : 0;
  if (body[at] !== MESSAGE_TAG) return at ? '' : undefined;
  let length = 0;
  for (let scale = 1, byte = MORE; byte >= MORE; scale *= MORE) {
    byte = body[++at] ?? 0;
    length += (byte % MORE) * scale;
  }
  return decode(body.subarray(at + 1, at + 1 + length));
}

/** Why a collector did not take a batch, from JSON, Protobuf, a proxy's page or plain text. */
export function reasonIn(answer: Answer): string {
  const json = jsonOf(answer);
  const text = decode(answer.body);
  if (json !== undefined) return wordsIn(json, 3) ?? (isObject(json) && Object.keys(json).length ? text : '');
  return statusMessage(answer.body) ?? /<title>([^<]*)/i.exec(text)?.[1] ?? text;
}

/** What a collector says of a batch of which it refused only some records. */
export interface Share {
  rejected: number;
  /** How many records it read, if it stopped before the end. */
  read?: number;
}

/**
 * Splunk's codes for an event that it cannot parse, that is missing or blank, or that has wrong indexed fields. With a
 * wrong index (7) it counts the events from 1, not 0, and the fault is seldom one record's.
 */
const SPLUNK_CODES: unknown[] = [6, 12, 13, 15];

/** Splunk stores the events before the first invalid one, and reads no further. */
function splunkShare(answer: Answer, records: number): Share | undefined {
  const { code, 'invalid-event-number': index } = (jsonOf(answer) ?? {}) as Fields;
  if (!SPLUNK_CODES.includes(code) || !Number.isInteger(index)) return undefined;
  const read = (index as number) + 1;
  return read >= 1 && read <= records ? { rejected: 1, read } : undefined;
}

/** Loki's refusals of one record. Its others, as of a label, stand for any number of records. */
const LOKI_RECORD =
  /^Max entry size '|' has (timestamp too (old|new)|structured metadata too large|too many structured metadata labels):/;

/** Loki stores the valid records of a batch, and lists what was wrong with the others. */
function lokiShare(answer: Answer, records: number): Share | undefined {
  const words = reasonIn(answer);
  // An ingester speaks only for its part of the batch, so no more than the rest of that part is sure to be stored.
  const [, ignored, part] = /total ignored: (\d+) out of (\d+)/.exec(words) ?? [];
  if (part) return { rejected: records - (Number(part) - Number(ignored)) };
  let rejected = 0;
  for (const fault of words.split(/; (?=\d+ errors like: )/)) {
    const [prefix = '', count = 1] = /^(\d+) errors like: /.exec(fault) ?? [];
    if (!LOKI_RECORD.test(fault.slice(prefix.length))) return undefined;
    rejected += Number(count);
  }
  return { rejected };
}

const BAD_REQUEST = 400;

/** How many of a batch's records a refusal is about, if the collector says so in a way that we know. */
export function shareIn(answer: Answer, records: number): Share | undefined {
  if (answer.status !== BAD_REQUEST) return undefined;
  const share = splunkShare(answer, records) ?? lokiShare(answer, records);
  return share && share.rejected > 0 && share.rejected <= records ? share : undefined;
}

/** A collector's words on one short line, to follow ours, and without the secrets that it may have echoed. */
export function quote(words: unknown, secrets: string[]): string {
  let text = isString(words) ? words : '';
  for (const secret of secrets.sort((a, b) => b.length - a.length)) text = text.replaceAll(secret, '***');
  text = withoutCredentials(text.slice(0, 2000))
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, 300);
  return text && `: ${text}`;
}
