import { isRecord } from '../../record/header.js';
import { escapeControls } from '../../support/escape.js';
import { isString } from '../../support/options.js';
import { count } from '../validate/problem.js';
import { CAP_NOTE, Cap, findingText, isNoise, unreadable } from './findings.js';
import { Printer } from './output.js';
import type { Entry, Fault } from './read/entry.js';
import { compact, mayRepeatKeys } from './read/exact.js';
import { Input } from './read/files.js';
import { exactTime } from './upgrade/assemble.js';
import { jsonOf, refusalOf, sourceOf, upgrade } from './upgrade/upgrade.js';
import { EXIT, INPUT_HELP, limitOption, readArguments } from './usage.js';

export const usage = `Usage: cologne convert [options] [files…]

Writes the records of Cologne 1 and 2, Cobalt, pino, bunyan, winston and the dialects
to stdout as current JSON lines. What cannot be converted is left out, and named on
stderr. A current record keeps its keys and digits.

From pino and bunyan: msg (or message) is the message, the first name is _from, err
is error, and bunyan's src is _caller. Level 60 and up is crit, 50 error, 40 warning,
31 to 39 notice, 30 info, and 10 to 29 debug; trace and custom levels also stay in the
field level. From winston: label or name is _from, http is info, and verbose and silly
are debug. Their time is ISO with a zone, or seconds to nanoseconds, told by its size.

A message that is an object is also kept as message_. A key that is repeated, or would
spoil the header, gets _ appended. An integer too long for a number becomes a string.

Options:
  --skip-non-json    skip lines that are not JSON, such as banners
  --max-errors N     list at most N errors, or "all" (default 50)
${INPUT_HELP}

Exit code: 0 all converted, 1 some left out, 2 wrong usage or an unreadable file.

Examples:
  cologne convert old.log > new.log
  docker compose logs | cologne convert --skip-non-json > app.log
`;

/** The JSON for an entry, or why it is left out. */
function convert(entry: Entry): string | Pick<Fault, 'problem'> {
  const { text, value, fault } = entry;
  if (fault && fault.kind !== 'bigint') return fault;
  if (isRecord(value) && !mayRepeatKeys(text, value)) return compact(text);
  try {
    return jsonOf(upgrade(sourceOf(entry), exactTime));
  } catch (error) {
    const { problem } = refusalOf(error, value);
    return { problem: () => problem };
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, files, maxSize } = readArguments(args, {
    'skip-non-json': { type: 'boolean' },
    'max-errors': { type: 'string', default: '50' },
  });
  const output = new Printer();
  const cap = new Cap(limitOption('max-errors', values['max-errors']), (finding) =>
    output.warn(findingText(finding)),
  );
  let written = 0;
  let leftOut = 0;
  let exit = EXIT.fine;

  const input = new Input(files, maxSize, output);
  for (const file of input.files) {
    const failure = await input.read(file, (entry) => {
      if (entry.fault?.kind === 'rest' || (values['skip-non-json'] && isNoise(entry))) return;
      const result = convert(entry);
      if (isString(result)) {
        output.write(`${escapeControls(result)}\n`);
        written++;
      } else {
        cap.report(file, entry, () => [result.problem()]);
        leftOut++;
      }
    });
    if (failure) {
      output.warn(findingText(unreadable(file, failure)));
      exit = EXIT.trouble;
    }
  }

  input.tellUnwrapped();
  if (leftOut > 0) {
    const summary = `${count(written, 'record')} written, ${leftOut.toLocaleString('en-US')} left out.`;
    output.warn(cap.exceeded ? `${summary} ${CAP_NOTE}` : summary);
    exit ||= EXIT.invalid;
  }
  await output.flush();
  return exit;
}
