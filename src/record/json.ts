import { escapeControls } from '../support/escape.js';
import type { Fields } from '../support/kinds.js';
import { rebuild } from './foreign.js';
import { WIDEST } from './limits.js';
import type { LogRecord } from './types.js';

/** JSON values on one line, with no character that could drive a terminal. */
export function jsonText(value: unknown): string {
  const json = JSON.stringify(value);
  // Only a string can hold a control character, and the search would cost a tenth of a series of numbers.
  return json.includes('"') ? escapeControls(json) : json;
}

/** A record's JSON form, as an object of its own. One that was made or changed by hand can hold anything. */
export function jsonFormOf(record: LogRecord): Fields {
  const copy = rebuild(record, { limits: WIDEST });
  return { ...copy, _timestamp: `${copy._timestamp}` };
}
