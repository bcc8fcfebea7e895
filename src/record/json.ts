import { FORMAT_VERSION, KEYWORDS } from '../generated/constants.js';
import { timestampText } from './clock.js';
import { rebuild } from './foreign.js';
import { DEFAULT_LIMITS } from './limits.js';
import { escapeControls } from './text.js';
import type { Fields, LogRecord } from './types.js';

// A record holds JSON values only, so writing it is plain concatenation. On the five-field case of the
// benchmark that is faster than JSON.stringify, which also cannot write a bigint.

const SPECIAL = /[\0-\x1f"\\\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;
const MISSED_BY_STRINGIFY = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/;

function quote(text: string): string {
  if (!SPECIAL.test(text)) return `"${text}"`;
  const quoted = JSON.stringify(text);
  return MISSED_BY_STRINGIFY.test(text) ? escapeControls(quoted) : quoted;
}

/** Keys and names repeat, so their text is kept. The bounds are for those that do not. */
function remember<T>(cache: Map<string, T>, key: string, value: T): T {
  if (cache.size >= 2000) cache.clear();
  if (key.length <= 100) cache.set(key, value);
  return value;
}

// `join` gives a flat string, which is copied faster than the tree that `+` builds.
const keys = new Map<string, string>();
const keyText = (key: string) => keys.get(key) ?? remember(keys, key, [quote(key), ':'].join(''));

const headers = new Map<string, string[]>();
function headerText({ _from, _level }: LogRecord): string {
  const byLevel = headers.get(_from) ?? remember(headers, _from, []);
  byLevel[_level] ??= [
    `","_cologneLog":"${FORMAT_VERSION}","_from":`,
    quote(_from),
    `,"_level":${_level},"_levelString":"${KEYWORDS[_level]}","message":`,
  ].join('');
  return byLevel[_level];
}

/** Throws at whatever a snapshot cannot contain. */
function valueText(value: unknown, depth: number): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'boolean' || value === null || Number.isFinite(value)) return `${value}`;
  if (typeof value !== 'object' || depth > 600) throw new TypeError();
  let text = '';
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++)
      text += (index > 0 ? ',' : '') + valueText(value[index], depth + 1);
    return `[${text}]`;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) throw new TypeError();
  for (const key in value) {
    if (!Object.prototype.hasOwnProperty.call(value, key)) continue;
    text += (text ? ',' : '') + keyText(key) + valueText((value as Fields)[key], depth + 1);
  }
  return `{${text}}`;
}

function recordText(record: LogRecord): string {
  let text = `{"_timestamp":"${timestampText(record._timestamp)}${headerText(record)}${quote(record.message)}`;
  for (const key in record) {
    switch (key) {
      case '_timestamp':
      case '_cologneLog':
      case '_from':
      case '_level':
      case '_levelString':
      case 'message':
        continue;
    }
    if (Object.prototype.hasOwnProperty.call(record, key))
      text += `,${keyText(key)}${valueText(record[key], 0)}`;
  }
  return `${text}}`;
}

/**
 * The record that a multiplexer is handing out, and its JSON once a logger has asked for it. Nothing is kept
 * for longer, because the holder of a record may change it between two calls.
 */
export const inFlight: { record: LogRecord | undefined; json: string | undefined } = {
  record: undefined,
  json: undefined,
};

/** The JSON form of a record, on one line. */
export function toJson(record: LogRecord): string {
  const shared = record === inFlight.record;
  if (shared && inFlight.json !== undefined) return inFlight.json;
  let json: string;
  try {
    json = recordText(record);
  } catch {
    // A record that was made or extended by hand can hold anything.
    json = recordText(rebuild(record, { limits: DEFAULT_LIMITS }));
  }
  if (shared) inFlight.json = json;
  return json;
}
