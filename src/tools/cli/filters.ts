import { LEVEL, toLevel } from '../../record/levels.js';
import { namePattern } from '../../record/names.js';
import { textOf } from '../../record/text.js';
import type { LogRecord } from '../../record/types.js';
import { attempt, type Fields } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { ago, fromIso } from './time.js';
import { refuseOption } from './usage.js';

type Test = (record: LogRecord) => boolean;

export const listed = (lists: string[] = []): string[] =>
  lists.flatMap((list) => list.split(',')).map((each) => each.trim());

/** The holder and key of a dotted path. A key may have dots of its own. */
export function locate(holder: unknown, path: string): [Fields, string] | undefined {
  if (typeof holder !== 'object' || !holder) return undefined;
  if (Object.hasOwn(holder, path)) return [holder as Fields, path];
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
    const key = path.slice(0, dot);
    const found = Object.hasOwn(holder, key) && locate((holder as Fields)[key], path.slice(dot + 1));
    if (found) return found;
  }
  return undefined;
}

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

function whereTest(condition: string): Test {
  const refuse = () =>
    refuseOption('where', 'a field, then =, !=, <, <=, >, >= and a value, or ~, !~ and a pattern', condition);
  const [, path = '', sign = '', wanted = ''] =
    /^([^=!<>~]+)(?:(==|!?[=~]|[<>]=?)\s*(.*))?$/s.exec(condition) ?? refuse();
  const operator = sign.replace(/^!|^=(?==)/, '');
  const pattern = operator === '~' ? (attempt(() => new RegExp(wanted)) ?? refuse()) : undefined;
  return (record) => {
    const [holder, key = ''] = locate(record, path.trim()) ?? [];
    const holds =
      holder && (pattern ? pattern.test(textOf(holder[key])) : OPERATORS[operator]?.(holder[key], wanted));
    return Boolean(holds) !== sign.startsWith('!');
  };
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

const TIMES = 'an age such as 15m, 2h or 1d, or a date such as 2016-01-21 or 2016-01-21T05:50Z';
const timeOption = (name: string, text: string | undefined) =>
  text === undefined ? undefined : (ago(text) ?? fromIso(text, 'local') ?? refuseOption(name, TIMES, text));

export interface Filters {
  level?: string;
  name?: string[];
  where?: string[];
  since?: string;
  until?: string;
}

export function createFilter({ level = '7', name, where = [], since, until }: Filters): Test {
  const threshold = toLevel(level) ?? refuseOption('level', LEVEL[1], level);
  const [start = 0n, end] = [timeOption('since', since), timeOption('until', until)];
  const tests = [...(name ? [nameTest(name)] : []), ...where.map(whereTest)];
  // A record without a time may lie in any span.
  const isInSpan = (time: bigint) => !time || (time >= start && (end === undefined || time <= end));
  return (record) =>
    record._level <= threshold && isInSpan(record._timestamp) && tests.every((test) => test(record));
}
