import { inspect } from 'node:util';
import { fieldsOf } from '../../record/header.js';
import { escapeControls } from '../../support/escape.js';
import type { Fields } from '../../support/kinds.js';
import { check, integer, isObject } from '../../support/options.js';
import { type Expected, predicateOf } from './expected.js';

/** A capture, a `Loggers.Memory`, or the records themselves. */
export type Logs = { readonly records: readonly object[] } | readonly object[];

const MAX_LISTED = 20;
const MAX_LINE = 300;

/** The records of a capture or an array; nothing for any other value. */
export function recordsOf(logs: unknown): unknown[] | undefined {
  // A record may have a field named `records`.
  const records = isObject(logs) && !Array.isArray(logs) && !('_cologneLog' in logs) ? logs.records : logs;
  return Array.isArray(records) ? records : undefined;
}

const show = (value: unknown) => inspect(value, { depth: 6, breakLength: Infinity, compact: true });

function describe(record: Fields): string {
  const { _levelString, _from, message } = record;
  const fields = fieldsOf(record);
  const line = `${_levelString} ${_from}: ${message}${Object.keys(fields).length > 0 ? ` ${show(fields)}` : ''}`;
  return `  ${escapeControls(line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}…` : line)}`;
}

function list(records: Fields[]): string {
  if (records.length === 0) return 'Nothing was logged.';
  const more = records.length > MAX_LISTED ? [`  and ${records.length - MAX_LISTED} more`] : [];
  return ['Logged:', ...records.slice(0, MAX_LISTED).map(describe), ...more].join('\n');
}

/** Whether `logs` hold what is expected, and the words for when that is not the wanted answer. */
export function findLogged(logs: unknown, expected: Expected = {}, times?: number) {
  const records = recordsOf(logs) as Fields[];
  check('the logs', logs, {
    test: () => records?.every(isObject),
    accepts: 'a capture or an array of records',
  });
  if (times !== undefined) check('the number of records', times, integer(0));
  const found = records.filter(predicateOf(expected));
  const pass = times === undefined ? found.length > 0 : found.length === times;
  const message = () => {
    const counted = `${pass ? 'other than ' : ''}${times} record${times === 1 ? '' : 's'}`;
    const wanted = times !== undefined ? counted : pass ? 'no record' : 'a record';
    const listed = found.length > 0 && (pass || found.length > (times ?? 0)) ? found : records;
    return `Expected ${wanted} matching ${show(expected)}, and found ${found.length}. ${list(listed)}`;
  };
  return { pass, message };
}
