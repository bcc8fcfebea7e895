import { fstatSync } from 'node:fs';
import { PrettyFormatter } from '../../formatters/pretty.js';
import { TokenFormatter } from '../../formatters/token.js';
import { destinationOf } from '../../loggers/color.js';
import { isRecord } from '../../record/header.js';
import type { LogRecord } from '../../record/types.js';
import { escapeControls } from '../../support/escape.js';
import { attempt } from '../../support/kinds.js';
import { Filter } from './filters.js';
import { findingAt, findingText, unreadable, unreadIn } from './findings.js';
import { merge } from './merge.js';
import { Printer } from './output.js';
import type { Entry } from './read/entry.js';
import { compact, mayRepeatKeys } from './read/exact.js';
import { type Failure, Input, STDIN } from './read/files.js';
import { withoutColours } from './read/prefixes.js';
import { Unconvertible } from './upgrade/assemble.js';
import { jsonOf, recordIn } from './upgrade/upgrade.js';
import { EXIT, INPUT_HELP, limitOption, readArguments, refuseOption, UsageError } from './usage.js';

export const usage = `Usage: cologne pretty [options] [files…]

Shows records for people to read, as they arrive: Cologne's, and those of pino,
bunyan and winston. Other lines pass through. A field may be named as in the log
(msg, err.code) or as in a record (message, error.code). Times are local unless
they have a zone.

Options:
  -l, --level LEVEL  only this level or worse: emerg, alert, crit (or fatal), error,
                     warn, notice, info, debug, or 0 to 7
  --name NAME        only this name and those below it, or with ! all others;
                     * is a wildcard; repeatable
  --where TEST       only where a field passes: user.id=7, ms>=500, url~^/api,
                     also != <= < > !~; a bare field has to be there; repeatable
  --since TIME       only from then on: 90s, 15m, 2h, 1d or 1w ago, 2016-01-21,
                     2016-01-21T05:50Z, or 05:50:36.505 on any day
  --until TIME       only up to then; a date includes that day
  --hide FIELD       leave a field out; repeatable, or with commas
  --merge            show the files together, by time; each keeps its own order
  --only-records     leave other lines out
  --json             print only the records, as JSON lines
  --format STRING    a Token format, such as "{{_levelString}} {{message}}"
  --date             show the date before the time
  --max-lines N      cut a field or stack after N lines, or "all" (default 20)
  --color            use colours even in a pipe, or with NO_COLOR
  --no-color         use none, even on a terminal
${INPUT_HELP}

Exit code: 0 shown, 1 damaged input, 2 wrong usage or an unreadable file.

Examples:
  node app.js 2>&1 | cologne pretty
  cologne pretty --level warn --name db --since 2h app.log
`;

const GRACE = 2000;

/** Tabs stay: they only move along the line, and stack traces are indented with them. */
const safeLines = (text: string) =>
  withoutColours(text)
    .replaceAll('\r\n', '\n')
    .replace(/[^\t\n]+/g, escapeControls);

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
    level: { type: 'string', short: 'l' },
    where: { type: 'string', multiple: true },
    hide: { type: 'string', multiple: true },
    until: { type: 'string' },
    merge: { type: 'boolean' },
    json: { type: 'boolean' },
    name: { type: 'string', multiple: true },
    since: { type: 'string' },
    'only-records': { type: 'boolean' },
    format: { type: 'string' },
    date: { type: 'boolean' },
    'max-lines': { type: 'string', default: '20' },
    color: { type: 'boolean' },
    'no-color': { type: 'boolean' },
  });
  const filter = new Filter(values);
  const maxLines = limitOption('max-lines', values['max-lines']);
  const color = !values['no-color'] && (values.color ?? destinationOf(process.stdout.isTTY).color);
  if (values.format !== undefined && !/{{.+}}/.test(values.format)) {
    refuseOption('format', 'a string with tokens, such as "{{_levelString}} {{message}}"', values.format);
  }
  if (values.json && values.format) throw new UsageError('give --json or --format, not both');
  const formatter = values.format
    ? new TokenFormatter({
        formatString: color ? values.format : values.format.replace(/{{_ansi:\w+}}/g, ''),
      })
    : new PrettyFormatter({ date: values.date, maxLines });

  const live = files.includes(STDIN) && !fstatSync(0).isFile();
  if (live && !process.stdin.isTTY) outliveInterrupt();
  // A live stream has no end to get nearer to, and a pager owns the terminal.
  const output = new Printer({ progress: !live && !fstatSync(1).isFIFO() });
  let exit = EXIT.fine;

  function draw(whole: LogRecord, entry: Entry): string {
    const record = filter.trimmed(whole, entry);
    if (values.json) {
      // Where it can, a record goes on with its own keys and digits.
      const isOwn =
        record === entry.value ||
        !record._timestamp ||
        (isRecord(entry.value) && !mayRepeatKeys(entry.text, entry.value));
      return escapeControls(isOwn && filter.hidden.length === 0 ? compact(entry.text) : jsonOf(record));
    }
    const text = formatter.format(record, { color });
    const isTimeless = !record._timestamp && !values.format;
    return isTimeless
      ? text.replace(/(\d+-\d\d-\d\d )?\d\d:\d\d:\d\d\.000/, (time) => ' '.repeat(time.length))
      : text;
  }

  function show(file: string, entry: Entry, found: ReturnType<typeof recordIn>): void {
    if (found && !(found instanceof Unconvertible)) {
      // It may be nested too deeply to be drawn.
      const text =
        attempt(() => filter.passes(found, entry) && draw(found, entry)) ?? safeLines(compact(entry.text));
      if (text !== false) output.write(`${text}\n`);
      return;
    }
    const isLeftOut = values['only-records'] || values.json;
    const isDamage = entry.fault?.kind === 'damage';
    if (!isLeftOut && (entry.text || !isDamage)) output.write(`${safeLines(entry.text)}\n`);
    const problem = (isDamage || isLeftOut) && unreadIn(entry, found);
    if (!problem) return;
    output.warn(findingText(findingAt(file, entry, problem)));
    exit ||= EXIT.invalid;
  }

  function fail(file: string, failure: Failure | undefined): void {
    if (!failure) return;
    output.warn(findingText(unreadable(file, failure)));
    exit = EXIT.trouble;
  }

  const input = new Input(files, maxSize, output, { makesMuchText: true });
  if (values.merge) {
    const turnOf = (file: string, entry: Entry) => {
      const found = recordIn(entry);
      return { time: (found as LogRecord | undefined)?._timestamp, run: () => show(file, entry, found) };
    };
    await merge(input, turnOf, fail);
  } else
    for (const file of input.files)
      fail(file, await input.read(file, (entry) => show(file, entry, recordIn(entry))));
  input.tellUnwrapped();
  for (const remark of filter.remarks) output.warn(remark);
  await output.flush();
  return exit;
}
