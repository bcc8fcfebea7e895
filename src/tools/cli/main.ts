import { PACKAGE_VERSION } from '../../generated/constants.js';
import { escapeControls } from '../../support/escape.js';
import { reasonOf } from '../../support/kinds.js';
import { ReaderGone } from './output.js';
import { EXIT, UsageError } from './usage.js';

interface Command {
  usage: string;
  run(args: string[]): Promise<number>;
}

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['validate', () => import('./validate.js')],
  ['pretty', () => import('./pretty.js')],
  ['convert', () => import('./convert.js')],
  ['conform', () => import('./conform.js')],
  ['infer', () => import('./infer.js')],
  ['types', () => import('./types.js')],
]);

const USAGE = `Usage: cologne <command> [options]

Commands:
  validate [files…]  check logs against the log format and your own schema
  pretty [files…]    show JSON logs for people to read, also live in a pipe
  convert [files…]   rewrite logs of Cologne 1 and 2, Cobalt, pino, bunyan and winston
  infer [files…]     describe the fields of logs as a contract, or list their clashes
  types <contract>   turn a contract from "infer" into TypeScript declarations
  conform <module>   check a provider against the process.logging protocol

Options:
  -h, --help         show this help; after a command, that command's
  -v, --version      show the version

Examples:
  cologne validate app.log
  node app.js 2>&1 | cologne pretty --level warn
  cologne convert old.log > new.log
`;

const isHelp = (arg: string) => arg === '--help' || arg === '-h';

function print(text: string): number {
  process.stdout.write(`${text.trimEnd()}\n`);
  return EXIT.fine;
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    process.stderr.write(USAGE);
    return EXIT.trouble;
  }
  if (name === 'help' || isHelp(name)) {
    const [topic = ''] = args;
    return COMMANDS.has(topic) ? dispatch([topic, '--help']) : print(USAGE);
  }
  if (name === '--version' || name === '-v') return print(PACKAGE_VERSION);
  const command = await COMMANDS.get(name)?.();
  if (!command) {
    throw new UsageError(
      `unknown command ${JSON.stringify(name)}; expected ${[...COMMANDS.keys()].join(', ')}`,
    );
  }
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  return options.some(isHelp) ? print(command.usage) : command.run(args);
}

/** Runs a command line, and resolves with its exit code. */
export async function main(args: string[]): Promise<number> {
  // A failed write is handled where it is awaited. Without a listener it would also be thrown.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof ReaderGone) return EXIT.fine;
    const program = COMMANDS.has(args[0] ?? '') ? `cologne ${args[0]}` : 'cologne';
    const hint = error instanceof UsageError ? `See "${program} --help".\n` : '';
    process.stderr.write(`${program}: ${escapeControls(reasonOf(error))}\n${hint}`);
    return EXIT.trouble;
  }
}
