import { classOf, type Fields } from '../support/kinds.js';
import { isFunction } from '../support/options.js';
import { nodeProcess } from '../support/process.js';
import { REDACTED } from './redaction.js';

const CUSTOM = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');
/** The depth of `console.log`. */
const DEPTH = 2;

const hookOf = (value: object | undefined) => (value as { [CUSTOM]?: unknown } | undefined)?.[CUSTOM];

/** Whether an instance says how the console is to show it. What it inherits from EventTarget shows nothing. */
export const hasInspection = (value: Fields): boolean =>
  isFunction(hookOf(value)) && hookOf(value) !== hookOf(globalThis.EventTarget?.prototype);

/** What an instance gives the console: a text or another value. Its parts are shown as `copy` has them. */
export function inspected(value: Fields, copy: (part: unknown) => unknown): unknown {
  // Node has `getBuiltinModule` from 20.16 on.
  const real = nodeProcess?.getBuiltinModule?.('node:util').inspect;
  const inspect = (part: unknown, options: object) =>
    real ? real(copy(part), options) : JSON.stringify(copy(part));
  const options = {
    ...real?.defaultOptions,
    depth: DEPTH,
    colors: false,
    breakLength: Infinity,
    stylize: (text: string) => text,
  };
  try {
    const hook = hookOf(value) as (...args: unknown[]) => unknown;
    const shown = hook.call(value, DEPTH, options, Object.assign(inspect, real));
    return shown === undefined ? 'undefined' : shown;
  } catch {
    // What was thrown may quote the value.
    return `[unreadable: the inspection of ${classOf(value)} failed]`;
  }
}

/** A key as `util.inspect` writes it. */
const KEY = /(?<![\w$.-])([\w$.-]+)'?(?::| =>) /g;
/** The value after it. The end of an object or array is not looked for. */
const VALUE = /(['"`])(?:(?!\1)[^\\]|\\.)*\1|[-\d][^\s,]*|[\s\S]*/y;

/** Hides values in an inspection's text by their keys. They may come from private fields, which no walk can read. */
export function withoutPairs(text: string, hides: (key: string) => boolean): string {
  let rest = '';
  let done = 0;
  for (const { 0: pair, 1: key, index } of text.matchAll(KEY)) {
    if (index < done || !hides(key as string)) continue;
    VALUE.lastIndex = index + pair.length;
    rest += `${text.slice(done, VALUE.lastIndex)}'${REDACTED}'`;
    VALUE.test(text);
    done = VALUE.lastIndex;
  }
  return rest + text.slice(done);
}
