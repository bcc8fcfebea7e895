import { fstatSync } from 'node:fs';
import { PrettyFormatter } from '../../formatters/pretty.js';
import { TokenFormatter } from '../../formatters/token.js';
import { destinationOf } from '../../loggers/color.js';
import { isRecord } from '../../record/header.js';
import { LEVEL, toLevel } from '../../record/levels.js';
import { namePattern } from '../../record/names.js';
import type { LogRecord } from '../../record/types.js';
import { escapeControls } from '../../support/escape.js';
import { findingAt, findingText, unreadable } from './findings.js';
import { Output } from './output.js';
import type { Entry } from './read/entry.js';
import { mayBeInexact, parseExact } from './read/exact.js';
import { readFile, STDIN } from './read/files.js';
import { ago, fromIso } from './time.js';
import { EXIT, INPUT_HELP, limitOption, readArguments, refuseOption } from './usage.js';

export const usage = `Usage: cologne pretty [options] [files…]

Shows records for people to read, as they arrive. Other lines pass through.

Options:
  --level LEVEL      only this level or worse: emerg, alert, crit, error, warning,
                     notice, info, debug, or 0 to 7
  --name NAME        only this name and those below it; * is a wildcard; repeatable
  --since TIME       only from then on: 15m, 2h, 1d, 2016-01-21, 2016-01-21T05:50Z
  --only-records     leave other lines out
  --format STRING    a Token format, such as "{{_levelString}} {{message}}"
  --date             show the date before the time
  --max-lines N      cut a field or stack after N lines, or "all" (default 20)
  --color            use colours even in a pipe
  --no-color         use none, even on a terminal
${INPUT_HELP}

Exit code: 0 shown, 1 damaged input, 2 wrong usage or an unreadable file.

Examples:
  node app.js 2>&1 | cologne pretty
  cologne pretty --level warn --name db --since 2h app.log
`;

const TIMES = 'an age such as 15m, 2h or 1d, or a date such as 2016-01-21 or 2016-01-21T05:50Z';
const GRACE = 2000;

function createFilter({
  level = '7',
  name = ['*'],
  since,
}: {
  level?: string;
  name?: string[];
  since?: string;
}) {
  const threshold = toLevel(level) ?? refuseOption('level', LEVEL[1], level);
  const names = name.flatMap((list) => list.split(',')).map((each) => namePattern(each.trim()));
  const start =
    since === undefined ? 0n : (ago(since) ?? fromIso(since, 'local') ?? refuseOption('since', TIMES, since));
  return (record: LogRecord) =>
    record._level <= threshold &&
    record._timestamp >= start &&
    names.some((pattern) => pattern.test(record._from));
}

function recordOf({ text, value }: Entry): LogRecord | undefined {
  if (!isRecord(value)) return undefined;
  const record = (mayBeInexact(text, value) ? parseExact(text).value : value) as LogRecord;
  record._timestamp = BigInt(record._timestamp);
  return record;
}

/** Tabs stay: they only move along the line, and stack traces are indented with them. */
const safeLines = (text: string) => text.replaceAll('\r\n', '\n').replace(/[^\t\n]+/g, escapeControls);

/** Ctrl-C reaches the whole pipeline. Staying a moment shows what the program logs as it stops. */
function outliveInterrupt(): void {
  const die = () => process.kill(process.pid, 'SIGINT');
  process.once('SIGINT', () => {
    setTimeout(die, GRACE).unref();
    process.once('beforeExit', die);
  });
}

export async function run(args: string[]): Promise<number> {
  const { values, files, maxSize } = readArguments(args, {
    level: { type: 'string' },
    name: { type: 'string', multiple: true },
    since: { type: 'string' },
    'only-records': { type: 'boolean' },
    format: { type: 'string' },
    date: { type: 'boolean' },
    'max-lines': { type: 'string', default: '20' },
    color: { type: 'boolean' },
    'no-color': { type: 'boolean' },
  });
  const wanted = createFilter(values);
  const maxLines = limitOption('max-lines', values['max-lines']);
  const color = !values['no-color'] && (values.color ?? destinationOf(process.stdout.isTTY).color);
  if (values.format !== undefined && !/{{.+}}/.test(values.format)) {
    refuseOption('format', 'a string with tokens, such as "{{_levelString}} {{message}}"', values.format);
  }
  const formatter = values.format
    ? new TokenFormatter({
        formatString: color ? values.format : values.format.replace(/{{_ansi:\w+}}/g, ''),
      })
    : new PrettyFormatter({ date: values.date, maxLines });

  const live = files.includes(STDIN) && !fstatSync(0).isFile();
  if (live && !process.stdin.isTTY) outliveInterrupt();
  // A live stream has no end to get nearer to, and a pager owns the terminal.
  const output = new Output({ progress: !live && !fstatSync(1).isFIFO() });
  let exit = EXIT.fine;

  function draw(entry: Entry): string | undefined {
    const record = recordOf(entry);
    if (!record) return values['only-records'] ? undefined : safeLines(entry.text);
    try {
      return wanted(record) ? formatter.format(record, { color }) : undefined;
    } catch {
      // Nested too deeply to be drawn.
      return safeLines(entry.text);
    }
  }

  for (const file of files) {
    const failure = await readFile(file, maxSize, output, (entry) => {
      const damage = entry.fault?.kind === 'damage' ? entry.fault : undefined;
      const text = damage && !entry.text ? undefined : draw(entry);
      if (text !== undefined) output.write(`${text}\n`);
      if (!damage) return;
      output.warn(findingText(findingAt(file, entry, damage.problem())));
      exit ||= EXIT.invalid;
    });
    if (failure) {
      output.warn(findingText(unreadable(file, failure)));
      exit = EXIT.trouble;
    }
  }
  await output.flush();
  return exit;
}
