import { isRequired } from '../../record/header.js';
import { LEVEL, toLevel } from '../../record/levels.js';
import { namePattern } from '../../record/names.js';
import { textOf } from '../../record/text.js';
import type { LogRecord } from '../../record/types.js';
import { attempt } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { quote } from '../validate/problem.js';
import { valueAt, without } from './fields.js';
import type { Entry } from './read/entry.js';
import { ago, fromClock, fromIso, lastMomentOf, timeOfDay } from './time.js';
import { refuseOption } from './usage.js';

type Test = (record: LogRecord, entry: Entry) => boolean;

const listed = (lists: string[] = []): string[] =>
  lists.flatMap((list) => list.split(',')).map((each) => each.trim());

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const toNumber = (text: string) => (/^-?\d+$/.test(text) ? BigInt(text) : Number(text));

/** Below 0 if a value is less than what was asked for. A number is compared only with numbers, and text with text. */
function order(value: unknown, wanted: string): number {
  const text = textOf(value);
  if (NUMBER.test(wanted) ? !NUMBER.test(text) : !isString(value)) return Number.NaN;
  const [a, b] = NUMBER.test(wanted) ? [toNumber(text), toNumber(wanted)] : [text, wanted];
  return a < b ? -1 : a > b ? 1 : 0;
}

const OPERATORS: Record<string, (value: unknown, wanted: string) => boolean> = {
  '': () => true,
  '=': (value, wanted) =>
    textOf(value) === wanted || (typeof value === 'number' && order(value, wanted) === 0),
  '<': (value, wanted) => order(value, wanted) < 0,
  '<=': (value, wanted) => order(value, wanted) <= 0,
  '>': (value, wanted) => order(value, wanted) > 0,
  '>=': (value, wanted) => order(value, wanted) >= 0,
};

function whereTest(condition: string): { path: string; test: Test } {
  const refuse = () =>
    refuseOption('where', 'a field, then =, !=, <, <=, >, >= and a value, or ~, !~ and a pattern', condition);
  const [, field = '', sign = '', wanted = ''] =
    /^([^=!<>~]+)(?:(==|!?[=~]|[<>]=?)\s*(.*))?$/s.exec(condition) ?? refuse();
  const operator = sign.replace(/^!|^=(?==)/, '');
  const pattern = operator === '~' ? (attempt(() => new RegExp(wanted)) ?? refuse()) : undefined;
  const path = field.trim();
  const test: Test = (record, entry) => {
    const value = valueAt(path, record, entry);
    const holds =
      value !== undefined && (pattern?.test(textOf(value)) ?? OPERATORS[operator]?.(value, wanted));
    return Boolean(holds) !== sign.startsWith('!');
  };
  return { path, test };
}

function nameTest(lists: string[]): Test {
  const names = listed(lists);
  const patterns = (excluded: boolean) =>
    names
      .filter((name) => /^[!-]/.test(name) === excluded)
      .map((name) => namePattern(name.slice(Number(excluded))));
  const [shown, hidden] = [patterns(false), patterns(true)];
  return ({ _from }) =>
    (shown.length === 0 || shown.some((name) => name.test(_from))) &&
    !hidden.some((name) => name.test(_from));
}

const TIMES =
  'an age such as 15m, 2h or 1d, a date such as 2016-01-21 or 2016-01-21T05:50Z, or a time such as 05:50';

function limitOf(name: 'since' | 'until', text: string | undefined) {
  if (text === undefined) return undefined;
  const clock = fromClock(text);
  const start = clock ?? ago(text) ?? fromIso(text, 'local') ?? refuseOption(name, TIMES, text);
  const limit = name === 'since' ? start : lastMomentOf(text, start);
  const admits = (timestamp: bigint) => {
    const time = clock === undefined ? timestamp : timeOfDay(timestamp);
    return name === 'since' ? time >= limit : time <= limit;
  };
  return { clock, admits };
}

function timeTest(since: string | undefined, until: string | undefined): Test {
  const [start, end] = [limitOf('since', since), limitOf('until', until)];
  const spansMidnight = start?.clock !== undefined && end?.clock !== undefined && start.clock > end.clock;
  return ({ _timestamp }) => {
    const [isAfter, isBefore] = [start?.admits(_timestamp) ?? true, end?.admits(_timestamp) ?? true];
    // A record without a time may lie in any span.
    return !_timestamp || (spansMidnight ? isAfter || isBefore : isAfter && isBefore);
  };
}

export interface FilterOptions {
  level?: string;
  name?: string[];
  where?: string[];
  hide?: string[];
  since?: string;
  until?: string;
}

/** Which records and fields `pretty` shows. */
export class Filter {
  readonly hidden: string[];
  /** The fields that options name and that no record has had so far. */
  readonly #unseen: Set<string>;
  readonly #needed = new Set<string>();
  readonly #tests: Test[];

  constructor({ level = '7', name, where = [], hide, since, until }: FilterOptions) {
    const threshold = toLevel(level) ?? refuseOption('level', LEVEL.accepts, level);
    const conditions = where.map(whereTest);
    this.#tests = [({ _level }) => _level <= threshold, ...conditions.map(({ test }) => test)];
    if (name) this.#tests.push(nameTest(name));
    if (since !== undefined || until !== undefined) this.#tests.push(timeTest(since, until));
    this.hidden = listed(hide).filter(Boolean);
    for (const path of this.hidden.filter(isRequired))
      refuseOption('hide', 'a field, and not a part of the header', path);
    this.#unseen = new Set([...conditions.map(({ path }) => path), ...this.hidden]);
  }

  passes(record: LogRecord, entry: Entry): boolean {
    for (const path of this.#unseen)
      if (valueAt(path, record, entry) !== undefined) this.#unseen.delete(path);
    return this.#tests.every((test) => test(record, entry));
  }

  trimmed(record: LogRecord, entry: Entry): LogRecord {
    return this.hidden.length > 0 ? without(this.hidden, record, entry, this.#needed) : record;
  }

  /** For the end of the input: the options that had no effect, and why. */
  get remarks(): string[] {
    return [
      ...[...this.#unseen].map((path) => `No record has the field ${quote(path)}.`),
      ...[...this.#needed].map((path) => `${quote(path)} cannot be hidden: a record needs it.`),
    ];
  }
}
