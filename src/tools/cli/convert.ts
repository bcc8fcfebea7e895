import { FORMAT_VERSION } from '../../generated/constants.js';
import { isRecord } from '../../record/header.js';
import type { LogRecord } from '../../record/types.js';
import { escapeControls } from '../../support/escape.js';
import { isPlain } from '../../support/kinds.js';
import { olderFormatOf } from '../validate/older.js';
import { count } from '../validate/problem.js';
import { CAP_NOTE, Cap, findingText, isNoise, unreadable } from './findings.js';
import { Output } from './output.js';
import type { Entry } from './read/entry.js';
import { compact, mayBeInexact, mayRepeatKeys, parseExact } from './read/exact.js';
import { readFile } from './read/files.js';
import { giveUp, Unconvertible } from './upgrade/assemble.js';
import { fromCobalt, fromCologne1, fromCologne2 } from './upgrade/cologne.js';
import { fromPino } from './upgrade/pino.js';
import { EXIT, INPUT_HELP, limitOption, readArguments } from './usage.js';

export const usage = `Usage: cologne convert [options] [files…]

Writes the records of Cologne 1 and 2, Cobalt, pino and bunyan to stdout as current
JSON lines. What cannot be converted is left out, and named on stderr.

Options:
  --skip-non-json    skip lines that are not JSON, such as banners
  --max-errors N     list at most N errors, or "all" (default 50)
${INPUT_HELP}

Exit code: 0 all converted, 1 some left out, 2 wrong usage or an unreadable file.

Examples:
  cologne convert old.log > new.log
  node pino-app.js | cologne convert | cologne pretty
`;

function upgrade(source: unknown): LogRecord {
  if (!isPlain(source)) giveUp(undefined, source, 'a record, which is an object');
  const format = olderFormatOf(source);
  if (format === 'Cologne 1') return fromCologne1(source);
  if (format === 'Cobalt') return fromCobalt(source);
  if (format) return fromPino(source, format);
  const { _cologneLog } = source;
  if (_cologneLog === FORMAT_VERSION) return fromCologne2(source);
  if (_cologneLog !== undefined) giveUp('_cologneLog', _cologneLog, `"1.0.0" or "${FORMAT_VERSION}"`);
  return giveUp(undefined, source, 'a record of Cologne, Cobalt, pino or bunyan');
}

// pino writes these first, so a second one is a field of the user's.
const WRITTEN_FIRST = ['level', 'time', 'name'];

/** The JSON for an entry that holds a value. */
function convert({ text, value }: Entry): string {
  if (isRecord(value) && !mayRepeatKeys(text, value)) return compact(text);
  let source = value;
  if (value === undefined || (isPlain(value) && '_timestamp' in value)) source = parseExact(text).value;
  else if (mayBeInexact(text, value)) source = parseExact(text, WRITTEN_FIRST).value;
  try {
    // Formatters.Json would cut a deeply nested field, and a conversion must keep it or say so.
    const record = upgrade(source);
    return JSON.stringify({ ...record, _timestamp: `${record._timestamp}` });
  } catch (error) {
    if (error instanceof RangeError) giveUp(undefined, source, 'less nesting');
    throw error;
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, files, maxSize } = readArguments(args, {
    'skip-non-json': { type: 'boolean' },
    'max-errors': { type: 'string', default: '50' },
  });
  const output = new Output();
  const cap = new Cap(limitOption('max-errors', values['max-errors']), (finding) =>
    output.warn(findingText(finding)),
  );
  let written = 0;
  let leftOut = 0;
  let exit = EXIT.fine;

  for (const file of files) {
    const failure = await readFile(file, maxSize, output, (entry) => {
      const { fault } = entry;
      if (fault?.kind === 'rest' || (values['skip-non-json'] && isNoise(entry))) return;
      try {
        if (fault && fault.kind !== 'bigint') cap.report(file, entry, () => [fault.problem()]);
        else {
          output.write(`${escapeControls(convert(entry))}\n`);
          written++;
          return;
        }
      } catch (error) {
        if (!(error instanceof Unconvertible)) throw error;
        cap.report(file, entry, () => [error.problem]);
      }
      leftOut++;
    });
    if (failure) {
      output.warn(findingText(unreadable(file, failure)));
      exit = EXIT.trouble;
    }
  }

  if (leftOut > 0) {
    const summary = `${count(written, 'record')} written, ${leftOut.toLocaleString('en-US')} left out.`;
    output.warn(cap.exceeded ? `${summary} ${CAP_NOTE}` : summary);
    exit ||= EXIT.invalid;
  }
  await output.flush();
  return exit;
}
