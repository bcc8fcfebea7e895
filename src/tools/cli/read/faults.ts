import { isString } from '../../../support/options.js';
import { SEE_CONVERT } from '../../validate/older.js';
import { problem, quote } from '../../validate/problem.js';
import { spellUndecodable } from './decode.js';
import {
  type Entry,
  type Fault,
  fault,
  faultAt,
  looksLikeRecord,
  type Place,
  placeIn,
  REST,
  undecodable,
} from './entry.js';
import { isLogValue } from './envelopes.js';
import { parseExact } from './exact.js';
import { parse, scan, skipSpace } from './scan.js';

/** The start of an object, bare or in a quoted line. */
const OBJECT_START = /^\s*(\{\s*("|$)|"\{)/;
/** A JSON line that follows the cut in an indented record, and passes for a field of it. */
const SWALLOWED_LINE = /\n[^\n{]*\{"(_timestamp|level)":/;

const UNJOINED = 'a line feed after the record';
const NULS = fault('damage', 'a run of NUL bytes, as a crash leaves', 'a record');
const JOINED = fault('damage', 'two records on a line', UNJOINED);
const MIXED = fault('damage', 'a file that mixes UTF-8 and UTF-16', 'one encoding throughout');
const BURIED = fault('damage', 'a record inside broken JSON', 'a whole record');
const CUT_OFF = fault('damage', 'a record that is cut off', 'the rest of it');
const BIGINT = fault('bigint', 'a number with a trailing n', `JSON${SEE_CONVERT}`);

const notJson = (text: string): Fault => ({
  kind: 'text',
  problem: () =>
    looksLikeRecord(text)
      ? problem(
          [],
          `a record inside text that is no known wrapper (${quote(text)})`,
          'a record at the end of its line',
        )
      : problem([], `text that is not JSON (${quote(text)})`, 'a record'),
});

/** Whether text that is not JSON is a record in UTF-16 read as UTF-8, or the other way round. */
const inOtherEncoding = (text: string): boolean =>
  text.includes('\0')
    ? !looksLikeRecord(text) && looksLikeRecord(text.replaceAll('\0', ''))
    : /[\u2000-\uffff]{4}/.test(text) && looksLikeRecord(Buffer.from(text, 'utf16le').toString('latin1'));

/** What is wrong with a text, and at which index. */
interface Diagnosis {
  fault: Fault;
  at?: number;
}

/** For a text that JSON.parse refuses. Beside a record, an open brace is enough to show that another was cut off. */
function diagnose(text: string, isBesideRecord = false): Diagnosis {
  const isUnclosed =
    (isBesideRecord || OBJECT_START.test(text)) && text.split('{').length > text.split('}').length;
  if (text[skipSpace(text, 0)] === '{') {
    const result = scan(text, 0);
    const at = skipSpace(text, result.at);
    if (!result.expected && at === text.length) return { fault: BIGINT };
    if (OBJECT_START.test(text) && /^\0*$/.test(text.slice(at))) return { fault: CUT_OFF, at: 0 };
    const isRecord = looksLikeRecord(text.slice(0, Math.max(at, `${text}\n`.indexOf('\n'))));
    if (!isRecord && looksLikeRecord(text)) return { fault: BURIED, at };
    const found = `broken JSON at ${quote(text.slice(at, at + 20).replace(/(?<=.)\r?\n.*/s, ''))}`;
    return {
      fault: fault(isRecord || isUnclosed ? 'damage' : 'text', found, result.expected ?? UNJOINED),
      at,
    };
  }
  if (/^\0+$|\0{4}/.test(text)) return { fault: NULS, at: text.indexOf('\0') };
  return isUnclosed ? { fault: CUT_OFF, at: text.indexOf('{') } : { fault: notJson(text) };
}

function faulty(text: string, start: Place, { fault, at }: Diagnosis): Entry {
  const place = at === undefined ? start : placeIn(text, at, start);
  // A cut can fall inside a character, and is then the cause to name.
  if (fault === CUT_OFF) return faultAt(place, fault, spellUndecodable(text));
  return undecodable(text, start) ?? faultAt(place, fault, text);
}

/** Whether what looks like a record between two texts is a field of a broken record, or is quoted in a sentence. */
function isEmbedded(before: string, after: string): boolean {
  if (/^ *(,\s*"|\})/.test(after) && before.trimEnd().endsWith(':'))
    return /"(_timestamp|_cologneLog|level)"\s*:/.test(before);
  return (
    /^( +\S|[.,;:)'"])/.test(after) && /\w/.test(before) && !/[{}]|":/.test(before) && !after.includes('{')
  );
}

/** The whole records in a broken text: bare, in an envelope, or as a quoted line. */
export function* recordsIn(text: string): Generator<{ start: number; end: number; value: unknown }> {
  const starts = /\{\s*"|"\{\\"/g;
  let done = 0;
  // Values that open inside one another and never close would each be scanned to the end.
  let budget = text.length * 16;
  for (let found = starts.exec(text); found && budget > 0; found = starts.exec(text)) {
    const start = found.index;
    const { at: end, expected } = scan(text, start);
    budget -= end - start;
    // The quote that ends one match may begin the next.
    starts.lastIndex = start + 1;
    if (expected) continue;
    const json = text.slice(start, end);
    if (SWALLOWED_LINE.test(json)) continue;
    const value = parse(json);
    if (!isLogValue(isString(value) ? parse(value) : (value ?? parseExact(json).value))) continue;
    starts.lastIndex = end;
    if (isEmbedded(text.slice(done, start), text.slice(end))) continue;
    yield { start, end, value };
    done = end;
  }
}

/** The entries of a text that is not JSON: its faults, and the whole records among them. */
export function* entriesOfBroken(text: string, start: Place): Generator<Entry> {
  if (inOtherEncoding(text)) return yield faultAt(start, MIXED);
  const whole = diagnose(text);
  let done = 0;
  let place = start;
  let isReported = false;

  function between(gap: string): Entry {
    // Once the damage is reported, the punctuation of an export around its other records is no more of it.
    if (isReported && !looksLikeRecord(gap)) return faulty(gap, place, { fault: REST });
    const entry = faulty(gap, place, whole.fault === BURIED ? { fault: BURIED, at: 0 } : diagnose(gap, true));
    isReported ||= entry.fault?.kind === 'damage';
    return entry;
  }

  for (const { start: from, end, value } of recordsIn(text)) {
    const before = text.slice(done, from);
    const record = text.slice(from, end);
    const here = before ? placeIn(before, before.length, place) : place;
    if (before.trim()) yield between(before.trimEnd());
    else if (done > 0 && here.line === place.line) yield faultAt(here, JOINED);
    yield { ...here, text: record, value, fault: value === undefined ? BIGINT : undefined };
    place = placeIn(record, record.length, here);
    done = end;
  }
  if (done === 0) yield faulty(text, start, whole);
  else if (text.slice(done).trim()) yield between(text.slice(done));
}
