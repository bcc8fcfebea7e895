import { LOG, type METHODS } from '../../protocol/methods.js';
import type { Log } from '../../protocol/types.js';
import { isError } from '../../support/kinds.js';
import { check, isFunction, isString } from '../../support/options.js';
import { raisedLevels } from './scoped-levels.js';

/** Nest's levels, the most severe first, each with the method that it logs with. */
const LEVELS = {
  fatal: 'crit',
  error: 'error',
  warn: 'warn',
  log: 'info',
  debug: 'debug',
  verbose: 'debug',
} satisfies Record<string, (typeof METHODS)[number]>;
type Name = keyof typeof LEVELS;
const NAMES = Object.keys(LEVELS) as Name[];

/** NestJS's `LoggerService`. `fatal` logs at level crit, `log` at info, and `verbose` at debug. */
export interface NestLike extends Record<Name, (message: unknown, ...params: unknown[]) => void> {
  /**
   * As in Nest, leaves on only the levels that are listed, and those more severe than all of them. The provider's rules
   * apply as well, and `withLevel` wins over both. Default: all levels.
   */
  setLogLevels(levels: Name[]): void;
}

const isStack = (value: unknown): value is string =>
  isString(value) && /\n\s+at /.test(value.slice(0, 20_000));

/** Nest hands over an error's stack alone. Its first line has the name and the message. */
function errorOf(stack: string): Error {
  const [, name = 'Error', message = ''] =
    /^(?:([\w$ [\]]{1,100}): )?(.*)/s.exec(stack.slice(0, stack.search(/\n\s+at /))) ?? [];
  return Object.assign(Object.create(Error.prototype), { name, message, stack });
}

/** Nest's rule: a level is on if it is listed, or is more severe than all that are. */
function levelsOn(listed: readonly Name[]): Name[] {
  const mostSevere = NAMES.findIndex((name) => listed.includes(name));
  return NAMES.filter((name, index) => index < mostSevere || listed.includes(name));
}

/** A log in the shape of NestJS's logger. A context, such as `RouterExplorer`, becomes a name below the log's. */
export function asNest(log: Log): NestLike {
  check('the argument of asNest', log, LOG);
  const isRaised = raisedLevels(log);
  let enabled = NAMES;
  const service = {
    setLogLevels(levels: Name[] | undefined) {
      enabled = levels ? levelsOn(levels) : NAMES;
    },
  } as NestLike;
  for (const name of NAMES) {
    service[name] = (message, ...params) => {
      const last = params.at(-1);
      const context = isString(last) && !isStack(last) ? (params.pop() as string) : undefined;
      if (!enabled.includes(name) && !isRaised(LEVELS[name], context)) return;
      const method = (context === undefined ? log : log.child(context))[LEVELS[name]];
      const rest = params
        .filter((param) => param !== undefined)
        .map((param) => (isStack(param) ? errorOf(param) : param));
      // An Error has its stack already. A function gives the message, once that is wanted.
      const args = isError(message)
        ? rest.filter((param) => !isError(param) || param.stack !== message.stack)
        : rest;
      if (isFunction(message)) method('%text', () => ({ text: message() }), ...args);
      else method(isString(message) && args.length > 0 ? message.replaceAll('%', '%%') : message, ...args);
    };
  }
  return service;
}
