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

/** The message of a `google.rpc.Status` in Protobuf: field 2, behind an optional code of one byte. */
function statusMessage(body: Uint8Array): string | undefined {
  let at = body[0] === 0x08 ? 2 : 0;
  if (body[at] !== 0x12) return at ? '' : undefined;
  let length = 0;
  for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
    byte = body[++at] ?? 0;
    length += (byte % 128) * scale;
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
