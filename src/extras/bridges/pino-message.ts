import { attempt, type Fields } from '../../support/kinds.js';
import { isObject, isString } from '../../support/options.js';
import { CONTINUES_NAME, FieldPart, type Part } from './call.js';

// pino has finished a message before we see it, and the provider's rules for keys do not look into text. So the
// message is taken apart again: into objects, values of the line's fields, and the text between them. The provider
// puts the same message together, less what its rules hide.

/** Shorter values would be found in a message by chance. */
const MIN_VALUE_LENGTH = 3;
// These bound the work for one line. The provider compares each placeholder with each argument.
const MAX_VALUES = 1000;
const MAX_OBJECTS = 100;
const MAX_PARTS = 1000;
/** Characters that looked like JSON and were not. */
const MAX_WASTED = 1_000_000;
/** What a placeholder can name: a key without spaces and dots, and words below it. One letter would be printf's. */
const PATH = /^[\p{L}_$][\p{L}\p{N}_$-]{0,60}[\p{L}\p{N}_$](\.[\p{L}\p{N}_$]+){0,8}$/u;
const MAX_PATH_LENGTH = 120;

/** The text from `start` to the bracket that closes the one there, or else to the end. */
function bracketedAt(text: string, start: number): string {
  let depth = 0;
  let inString = false;
  for (let index = start; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === '\\') index++;
    else if (character === '"') inString = !inString;
    else if (!inString && '{['.includes(character)) depth++;
    else if (!inString && '}]'.includes(character) && --depth === 0) return text.slice(start, index + 1);
  }
  return text.slice(start);
}

/** Finds the objects, and arrays of them, that `%o`, `%j` or `JSON.stringify` put into a message. */
function splitAtObjects(message: string): Part[] {
  const parts: Part[] = [];
  const starts = /\[?\{"/g;
  let done = 0;
  let wasted = 0;
  for (let tries = 0; tries < MAX_OBJECTS && wasted < MAX_WASTED; tries++) {
    const start = starts.exec(message)?.index;
    if (start === undefined) break;
    const json = bracketedAt(message, start);
    const object = attempt(() => JSON.parse(json));
    // JSON that would not come back the same, such as a number of 20 digits, stays text.
    if (object && attempt(() => JSON.stringify(object)) === json) {
      parts.push(message.slice(done, start), object);
      done = start + json.length;
    } else wasted += json.length;
    starts.lastIndex = Math.max(done, start + 1);
  }
  return [...parts, message.slice(done)];
}

/** The strings and numbers among `fields` that `message` quotes, each with its path. The longest comes first. */
function quotedValues(message: string, fields: Fields): [text: string, path: string][] {
  const quoted: [text: string, path: string][] = [];
  const keys = Object.keys(fields);
  // Beside a key `user.id` or `user-agent`, a placeholder that starts with `%user` could be read as that key.
  const isAmbiguous = (key: string) =>
    keys.some((other) => other.startsWith(key) && /^\W/.test(other.slice(key.length)));
  // The list grows while it is read, so the shallowest values come first.
  const entries = Object.entries(fields).filter(([key]) => !key.includes('.'));
  for (const [path, value] of entries) {
    if (isObject(value)) {
      for (const [key, member] of Object.entries(value))
        if (entries.length < MAX_VALUES && !key.includes('.')) entries.push([`${path}.${key}`, member]);
    } else if (isString(value) || typeof value === 'number') {
      const text = `${value}`;
      if (text.length < MIN_VALUE_LENGTH || !message.includes(text)) continue;
      const [key = ''] = path.split('.');
      if (path.length <= MAX_PATH_LENGTH && PATH.test(path) && !isAmbiguous(key)) quoted.push([text, path]);
    }
  }
  return quoted.sort(([one], [other]) => other.length - one.length);
}

/** Puts the field in place of each `value` in `text`, except where the value is the start of a longer word, while there is `room`. */
function splitAtValue(text: string, value: string, path: string, room: number): Part[] {
  const [first = '', ...rest] = text.split(value);
  const parts: Part[] = [first];
  for (const [index, piece] of rest.entries()) {
    const following = index < rest.length - 1 ? piece + value : piece;
    if (CONTINUES_NAME.test(following) || parts.length > room) parts.push(parts.pop() + value + piece);
    else parts.push(new FieldPart(path), piece);
  }
  return parts;
}

/** The parts of a finished message, for a call that has `fields`. */
export function partsOf(message: string, fields: Fields): Part[] {
  let parts = splitAtObjects(message);
  for (const [value, path] of quotedValues(message, fields)) {
    const split: Part[] = [];
    const used = () => Math.max(parts.length, split.length);
    for (const part of parts)
      split.push(...(isString(part) ? splitAtValue(part, value, path, MAX_PARTS - used()) : [part]));
    parts = split;
  }
  return parts;
}
