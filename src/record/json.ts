import { FORMAT_VERSION, KEYWORDS } from '../generated/constants.js';
import { escapeControls } from '../support/escape.js';
import type { Fields } from '../support/kinds.js';
import { isJsonScalar } from '../support/kinds.js';
import type { Bound, Stretch } from './bound.js';
import { timestampText } from './clock.js';
import { rebuild } from './foreign.js';
import { DEFAULT_LIMITS } from './limits.js';
import { numberText } from './text.js';
import type { LogRecord } from './types.js';

// A record holds JSON values only, so writing it is plain concatenation, in as few pieces as can be. In the
// benchmark that beats JSON.stringify, which also cannot write a bigint, and writing bytes one by one.

const SPECIAL = /[\0-\x1f"\\\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;
const SPECIAL_BESIDES_LINE_FEED = /[\0-\t\v-\x1f"\\\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;

/** A string as it stands between quotes. */
function escaped(text: string): string {
  if (!SPECIAL.test(text)) return text;
  // Stacks are long, and mostly need no more than this.
  if (!SPECIAL_BESIDES_LINE_FEED.test(text)) return text.replaceAll('\n', '\\n');
  return escapeControls(JSON.stringify(text).slice(1, -1));
}

/** Keys and names repeat, so their text is kept. The bounds are for those that do not. */
function remember<T>(cache: Map<string, T>, key: string, value: T): T {
  if (cache.size >= 2000) cache.clear();
  if (key.length <= 100) cache.set(key, value);
  return value;
}

// `join` gives a flat string, which is copied faster than the tree that `+` builds.
const flat = (...pieces: string[]) => pieces.join('');

// A key's text takes in the punctuation around it: the quote that closes a string before it, the brace or comma,
// and the quote that opens a string after it.
const BEFORE_KEY = ['{"', ',"', '","'];
const OPENING = 0;
const AFTER_VALUE = 1;
const AFTER_STRING = 2;
const keys = new Map<string, string[]>();

function keyText(key: string, state: number, beforeString: boolean): string {
  const forms = keys.get(key) ?? remember(keys, key, new Array(6));
  const form = beforeString ? state + 3 : state;
  forms[form] ??= flat(BEFORE_KEY[state] as string, escaped(key), beforeString ? '":"' : '":');
  return forms[form];
}

const headers = new Map<string, string[]>();

function headerText({ _from, _level }: LogRecord): string {
  if (typeof _level !== 'number' || !KEYWORDS[_level]) throw new TypeError();
  const byLevel = headers.get(_from) ?? remember(headers, _from, []);
  byLevel[_level] ??= flat(
    `","_cologneLog":"${FORMAT_VERSION}","_from":"${escaped(_from)}`,
    `","_level":${_level},"_levelString":"${KEYWORDS[_level]}","message":"`,
  );
  return byLevel[_level];
}

const isRequired = (key: string) =>
  key === '_timestamp' ||
  key === '_cologneLog' ||
  key === '_from' ||
  key === '_level' ||
  key === '_levelString' ||
  key === 'message';

/**
 * Adds the keys of `object` to `start`, and closes it. At depth 0 that is a record, written up to its message.
 * The text of `stretch` is used only if the object has just those keys and values, in a row.
 */
function addKeys(start: string, object: Fields, depth: number, stretch?: Stretch): string {
  let text = start;
  let met = 0;
  let state = depth === 0 ? AFTER_STRING : OPENING;
  for (const key in object) {
    if ((depth === 0 && isRequired(key)) || !Object.prototype.hasOwnProperty.call(object, key)) continue;
    const value = object[key];
    if (stretch && met < stretch.keys.length) {
      if (key === stretch.keys[met] && value === stretch.values[met]) {
        if (met++ === 0) text += stretch.texts[state];
        state = AFTER_VALUE;
        continue;
      }
      if (met > 0) break;
    }
    if (typeof value === 'string') {
      text = text + keyText(key, state, true) + escaped(value);
      state = AFTER_STRING;
    } else {
      text = addValue(text + keyText(key, state, false), value, depth + 1);
      state = AFTER_VALUE;
    }
  }
  if (stretch && met > 0 && met < stretch.keys.length) return addKeys(start, object, depth);
  return text + (state === AFTER_STRING ? '"}' : state === OPENING ? '{}' : '}');
}

/** Throws at whatever a snapshot cannot contain. */
function addValue(text: string, value: unknown, depth: number): string {
  if (typeof value === 'boolean') return text + (value ? 'true' : 'false');
  if (Number.isFinite(value)) return text + numberText(value as number);
  if (value === null) return `${text}null`;
  if (typeof value === 'string') return `${text}"${escaped(value)}"`;
  if (typeof value !== 'object' || depth > 600) throw new TypeError();
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++)
      text = addValue(text + (index > 0 ? ',' : '['), value[index], depth + 1);
    return text + (value.length > 0 ? ']' : '[]');
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) throw new TypeError();
  return addKeys(text, value as Fields, depth);
}

let expected: Stretch | undefined;

/** Says which bound fields the next record is likely to hold. Their JSON is kept once they prove to repeat. */
export function expectFields(bound: Bound | undefined): void {
  if (bound && ++bound.uses === 4) {
    const { fields } = bound;
    const values = Object.values(fields);
    // An object could be changed without its identity showing it.
    if (values.every(isJsonScalar)) {
      const text = addKeys('', fields, 1).slice(2, -1);
      bound.stretch = {
        keys: Object.keys(fields),
        values,
        texts: BEFORE_KEY.map((before) => flat(before, text)),
      };
    }
  }
  expected = bound?.stretch;
}

const recordText = (record: LogRecord) =>
  addKeys(
    `{"_timestamp":"${timestampText(record._timestamp)}${headerText(record)}${escaped(record.message)}`,
    record,
    0,
    expected,
  );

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
