import { getSystemErrorMap, type ParseArgsConfig, parseArgs } from 'node:util';
import { reasonOf } from '../../support/kinds.js';

export const EXIT = { fine: 0, invalid: 1, trouble: 2 };

/** The command line is wrong. */
export class UsageError extends Error {}

export function refuseOption(name: string, accepts: string, given: string): never {
  throw new UsageError(`--${name} must be ${accepts}; got ${JSON.stringify(given)}`);
}

/** "no such file or directory", without the code, the call and the path that Node puts around it. */
export const systemReason = (error: unknown): string =>
  getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? reasonOf(error);

/** How many findings a command lists by default. */
export const MAX_ERRORS = 50;

/** A count, or `all` for no limit. */
export function limitOption(name: string, given: string): number {
  if (given === 'all') return Infinity;
  return /^\d+$/.test(given) ? Number(given) : refuseOption(name, 'a whole number, or all', given);
}

// The longest string of V8 is 536 million characters, and a line is held beside a copy of itself.
const LONGEST_LINE = 250_000_000;

export const INPUT_HELP = `  --max-size N       refuse a line or record of more characters (default 10000000)
  -h, --help         show this help

Reads stdin when no file is given, or for "-"; a folder means the logs in it. Input
may be JSON lines, indented objects or one array; UTF-8 or UTF-16; plain or gzip;
and wrapped by Docker, Kubernetes, pm2, journald, syslog, a CI or a cloud.`;

type Options = NonNullable<ParseArgsConfig['options']>;
type Values<Own extends Options> = ReturnType<typeof parseArgs<{ options: Own }>>['values'];

/** Reads a command's options, and the paths among them. */
export function readOptions<const Own extends Options>(
  args: string[],
  own: Own,
): { values: Values<Own>; paths: string[] } {
  const options: Options = own;
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option' && !Object.hasOwn(options, token.name)) {
      throw new UsageError(`unknown option ${token.rawName}`);
    }
  }
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { values: values as Values<Own>, paths: positionals };
  } catch (error) {
    throw new UsageError(reasonOf(error).replaceAll('\n', ' '));
  }
}

export const INPUT_OPTIONS = { 'max-size': { type: 'string', default: '10000000' } } as const;

export function maxSizeOption(given: string): number {
  if (/^[1-9]\d*$/.test(given) && Number(given) <= LONGEST_LINE) return Number(given);
  return refuseOption('max-size', `a whole number from 1 to ${LONGEST_LINE}`, given);
}

export function filesOrStdin(paths: string[]): string[] {
  if (paths.length > 0) return paths;
  if (process.stdin.isTTY)
    throw new UsageError('give a file, or pipe a log in ("-" reads from the terminal)');
  return ['-'];
}

/** Reads a command's own options, and the files and the size limit that the commands for logs take. */
export function readArguments<const Own extends Options>(
  args: string[],
  own: Own,
): { values: Values<Own>; files: string[]; maxSize: number } {
  const { values, paths } = readOptions<Options>(args, { ...own, ...INPUT_OPTIONS });
  const maxSize = maxSizeOption(`${values['max-size']}`);
  return { values: values as Values<Own>, files: filesOrStdin(paths), maxSize };
}
