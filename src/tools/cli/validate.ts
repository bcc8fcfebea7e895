import { reasonOf } from '../../support/kinds.js';
import { createChecker } from '../validate/check.js';
import { ACCEPT } from '../validate/contract.js';
import { type Checker, type Problem, problem } from '../validate/problem.js';
import { Cap, type Finding, findingAt, isNoise, unreadable } from './findings.js';
import { Output } from './output.js';
import type { Entry } from './read/entry.js';
import { mayRepeatKeys, parseExact } from './read/exact.js';
import { Input, STDIN } from './read/files.js';
import { reportIn } from './reports.js';
import { readSchema } from './schema-file.js';
import { EXIT, INPUT_HELP, limitOption, readArguments, systemReason } from './usage.js';

export const usage = `Usage: cologne validate [options] [files…]

Checks every record against the log format, and says where and how it differs.

Options:
  --schema FILE      a JSON Schema (draft-07 or 2020-12) to meet too; repeatable
  --format FORMAT    text (default), json or github
  --max-errors N     list at most N errors, or "all" (default 50)
  --allow-empty      accept a file that has no records
  --skip-non-json    skip lines that are not JSON, such as banners
${INPUT_HELP}

Exit code: 0 valid, 1 invalid, 2 wrong usage or an unreadable file.

Examples:
  cologne validate --schema team.schema.json logs/*.log
  node app.js 2>&1 | cologne validate --skip-non-json
`;

const forShell = (path: string) => (/^[\w./@:+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`);

async function loadCheckers(schemaFiles: string[], logs: string[]): Promise<Checker[]> {
  const checkers = [];
  for (const file of schemaFiles) {
    try {
      const checker = createChecker(
        await readSchema(file),
        ['npx cologne infer --update', ...[file, ...logs].map(forShell)].join(' '),
      );
      if (checker.obstacle) throw new Error(checker.obstacle.message);
      checkers.push(checker);
    } catch (error) {
      throw new Error(`--schema ${file}: ${systemReason(error).replace(/^cologne: /, '')}`);
    }
  }
  return checkers.length > 0 ? checkers : [createChecker()];
}

/** Undefined for a valid record; otherwise a function that says what is wrong. */
function judge({ text, value, fault }: Entry, checkers: Checker[]): (() => Problem[]) | undefined {
  if (fault) return () => [fault.problem()];
  const repeated = mayRepeatKeys(text, value) ? parseExact(text).repeated : undefined;
  try {
    if (!repeated?.length && checkers.every((checker) => checker.passes(value))) return undefined;
  } catch (error) {
    // A schema that refers to itself can run out of stack.
    return () => [problem([], `a record that cannot be checked (${reasonOf(error)})`, 'less nesting')];
  }
  return () => {
    const problems = [
      ...(repeated ?? []).map((path) => problem(path, 'this key more than once', 'each key once')),
      ...checkers.flatMap((checker) => checker.problems(value)),
    ];
    return [...new Map(problems.map((each) => [each.message, each])).values()];
  };
}

const EMPTY = problem([], 'no records', 'at least one; --allow-empty accepts this');

export async function run(args: string[]): Promise<number> {
  const { values, files, maxSize } = readArguments(args, {
    schema: { type: 'string', multiple: true },
    format: { type: 'string', default: 'text' },
    'max-errors': { type: 'string', default: '50' },
    'allow-empty': { type: 'boolean' },
    'skip-non-json': { type: 'boolean' },
  });
  const report = reportIn(values.format, 'validate');
  const maxErrors = limitOption('max-errors', values['max-errors']);
  const checkers = await loadCheckers(
    values.schema ?? [],
    files.filter((file) => file !== STDIN),
  );

  // The exit code is the verdict on all the input, whether or not anybody reads the report.
  const output = new Output({ outlivesReader: true });
  const input = new Input(files, maxSize, output);
  const tally = { files: input.files.length, records: 0, invalid: 0, skipped: 0, empty: 0, unreadable: 0 };
  let findings = 0;
  const tell = (finding: Finding) => output.write(report.finding(finding, findings++));
  const cap = new Cap(maxErrors, tell);
  // A change to a contract shows in every record of its kind, and would crowd out the others.
  const changes = new Set<string>();
  const isNews = ({ message }: Problem) =>
    !message.includes(ACCEPT) || (!changes.has(message) && changes.add(message));

  for (const file of input.files) {
    const before = tally.records;
    const failure = await input.read(file, (entry) => {
      if (entry.fault?.kind === 'rest') return;
      if (values['skip-non-json'] && isNoise(entry)) {
        tally.skipped++;
        return;
      }
      tally.records++;
      const problems = judge(entry, checkers);
      if (!problems) return;
      tally.invalid++;
      cap.report(file, entry, () => problems().filter(isNews));
    });
    if (failure) {
      tally.unreadable++;
      tell(unreadable(file, failure));
    } else if (tally.records === before && !values['allow-empty']) {
      tally.empty++;
      tell(findingAt(file, {}, EMPTY));
    }
  }

  const valid = tally.invalid + tally.empty + tally.unreadable === 0;
  output.write(report.summary({ valid, ...tally, truncated: cap.exceeded, ...input.wrappers }, findings));
  await output.flush();
  return tally.unreadable > 0 ? EXIT.trouble : valid ? EXIT.fine : EXIT.invalid;
}
