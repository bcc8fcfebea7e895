import { quote } from '../../validate/problem.js';
import { spellUndecodable } from './decode.js';
import {
  BIGINT,
  BURIED,
  CUT_OFF,
  type Entry,
  type Fault,
  fault,
  inOtherEncoding,
  looksLikeRecord,
  MIXED,
  notJson,
  type Place,
  placeIn,
  undecodable,
} from './entry.js';
import { isLogValue } from './envelopes.js';
import { parse, scan, skipSpace } from './scan.js';

const OBJECT_START = /^\s*\{\s*("|$)/;
const UNJOINED = 'a line feed after the record';
const NULS = fault('damage', 'a run of NUL bytes, as a crash leaves', 'a record');

/** What is wrong with a text that JSON.parse refuses, and at which index. */
function faultOf(text: string): [Fault, number?] {
  if (/^\0+$/.test(text)) return [NULS, 0];
  if (text[skipSpace(text, 0)] !== '{') return [notJson(text)];
  const result = scan(text, 0);
  const at = skipSpace(text, result.at);
  if (!result.expected && at === text.length) return [BIGINT];
  if (OBJECT_START.test(text) && /^\0*$/.test(text.slice(at))) return [CUT_OFF, 0];
  const isRecord = looksLikeRecord(text.slice(0, Math.max(at, `${text}\n`.indexOf('\n'))));
  if (!isRecord && looksLikeRecord(text)) return [BURIED, at];
  const found = `broken JSON at ${quote(text.slice(at, at + 20).replace(/(?<=.)\r?\n.*/s, ''))}`;
  return [fault(isRecord ? 'damage' : 'text', found, result.expected ?? UNJOINED), at];
}

function faulty(text: string, start: Place, [fault, at] = faultOf(text)): Entry {
  const entry = { ...(at === undefined ? start : placeIn(text, at, start)), text, value: undefined, fault };
  // A cut can fall inside a character, and is then the cause to name.
  return fault === CUT_OFF ? { ...entry, text: spellUndecodable(text) } : (undecodable(text, start) ?? entry);
}

/** The whole records in a broken text, each as its start, its end and its value. */
function* recordsIn(text: string): Generator<[number, number, unknown]> {
  const starts = /\{\s*"/g;
  // Values that open inside one another and never close would each be scanned to the end.
  let budget = text.length * 16;
  for (let found = starts.exec(text); found && budget > 0; found = starts.exec(text)) {
    const { at, expected } = scan(text, found.index);
    budget -= at - found.index;
    const startsLine = found.index === 0 && !text.includes('\n');
    // With other text on both sides, it is a field of the broken record, or quoted in a sentence.
    if (expected || (!startsLine && !/^[ \t\r]*([{\0\n]|$)/.test(text.slice(at, at + 1000)))) continue;
    const value = parse(text.slice(found.index, at));
    if (!isLogValue(value)) continue;
    yield [found.index, at, value];
    starts.lastIndex = at;
  }
}

/** The entries of a text that is not JSON: its faults, and the whole records among them. */
export function* entriesOfBroken(text: string, start: Place): Generator<Entry> {
  if (inOtherEncoding(text)) return yield { ...start, text: '', value: undefined, fault: MIXED };
  const whole = faultOf(text);
  let done = 0;
  let place = start;
  for (const [from, to, value] of looksLikeRecord(text) ? recordsIn(text) : []) {
    const before = text.slice(done, from);
    const record = text.slice(from, to);
    const here = placeIn(before, before.length, place);
    if (before.trim()) yield faulty(before.trimEnd(), place, whole[0] === BURIED ? [BURIED, 0] : undefined);
    else if (done > 0 && here.line === place.line)
      yield faulty('', here, [fault('damage', 'two records on a line', UNJOINED)]);
    yield undecodable(record, here) ?? { ...here, text: record, value, fault: undefined };
    place = placeIn(record, record.length, here);
    done = to;
  }
  if (done === 0) yield faulty(text, start, whole);
  else if (text.slice(done).trim()) yield faulty(text.slice(done), place);
}
