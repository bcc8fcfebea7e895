import type { Fields } from '../support/kinds.js';
import { isFunction } from '../support/options.js';
import { nodeProcess } from '../support/process.js';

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
  return (hookOf(value) as (...args: unknown[]) => unknown).call(
    value,
    DEPTH,
    options,
    Object.assign(inspect, real),
  );
}
