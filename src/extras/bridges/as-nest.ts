import { LOG, type METHODS } from '../../protocol/methods.js';
import type { Log } from '../../protocol/types.js';
import { isError } from '../../support/kinds.js';
import { check, isFunction, isString } from '../../support/options.js';

const LEVELS = {
  fatal: 'crit',
  error: 'error',
  warn: 'warn',
  log: 'info',
  debug: 'debug',
  verbose: 'debug',
} satisfies Record<string, (typeof METHODS)[number]>;
type Name = keyof typeof LEVELS;

/** NestJS's `LoggerService`. */
export interface NestLike extends Record<Name, (message: unknown, ...params: unknown[]) => void> {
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

/** A log in the shape of NestJS's logger. A context, such as `RouterExplorer`, becomes a name below the log's. */
export function asNest(log: Log): NestLike {
  check('the argument of asNest', log, LOG);
  let enabled: readonly Name[] | undefined;
  const service = {
    setLogLevels(levels: Name[]) {
      enabled = levels;
    },
  } as NestLike;
  const names = Object.keys(LEVELS) as Name[];
  for (const [rank, name] of names.entries()) {
    service[name] = (message, ...params) => {
      // As in Nest, a level that is listed enables the more severe ones too.
      if (enabled && !enabled.some((each) => names.indexOf(each) >= rank)) return;
      const last = params.at(-1);
      const method = (isString(last) && !isStack(last) ? log.child(params.pop() as string) : log)[
        LEVELS[name]
      ];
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
