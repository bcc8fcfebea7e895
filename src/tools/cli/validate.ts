import { isObject } from '../../support/options.js';
import { createChecker } from '../validate/check.js';
import { isContract } from '../validate/contract.js';
import { type Checker, problem } from '../validate/problem.js';
import { Repeats } from '../validate/repeats.js';
import { Coverage } from './contract/coverage.js';
import { findingAt } from './findings.js';
import { judge, readAsInfer, readStrictly } from './judge.js';
import type { Entry, Place } from './read/entry.js';
import { STDIN } from './read/files.js';
import { reportIn } from './reports.js';
import { reading, readSchema, updateCommand } from './schema-file.js';
import { Survey } from './survey.js';
import { INPUT_HELP, limitOption, MAX_ERRORS, readArguments } from './usage.js';

export const usage = `Usage: cologne validate [options] [files…]

Checks every record against the log format, and says where and how it differs.
With a contract from "cologne infer", it also reads the logs of pino, bunyan, winston
and older versions. It then lists each change once, with a count, and ends with the
names and fields of the contract that were not logged.

Options:
  --schema FILE      a contract or any JSON Schema (draft-07 or 2020-12) to meet
                     too; repeatable
  --format FORMAT    text (default), json or github
  --max-errors N     list at most N errors, or "all" (default 50)
  --allow-empty      accept a file that has no records
  --skip-non-json    skip lines that are not JSON, such as banners; with a
                     contract, also JSON that is no record
${INPUT_HELP}

Exit code: 0 valid, 1 invalid, 2 wrong usage or an unreadable file.

Examples:
  cologne validate --schema team.schema.json logs/*.log
  node app.js 2>&1 | cologne validate --skip-non-json
`;

/** A checker for each schema, and a coverage for each that is a contract. */
async function loadSchemas(files: string[], logs: string[]) {
  const checkers: Checker[] = [];
  const coverages: Coverage[] = [];
  for (const file of files) {
    await reading(`--schema ${file}`, async () => {
      const schema = await readSchema(file);
      const checker = createChecker(schema, updateCommand(file, logs));
      if (checker.obstacle) throw new Error(checker.obstacle.message);
      checkers.push(checker);
      if (isContract(schema)) coverages.push(new Coverage(schema));
    });
  }
  return { checkers: files.length > 0 ? checkers : [createChecker()], coverages };
}

const EMPTY = problem([], 'no records', 'at least one; --allow-empty accepts this');

export async function run(args: string[]): Promise<number> {
  const { values, files, maxSize } = readArguments(args, {
    schema: { type: 'string', multiple: true },
    format: { type: 'string', default: 'text' },
    'max-errors': { type: 'string', default: `${MAX_ERRORS}` },
    'allow-empty': { type: 'boolean' },
    'skip-non-json': { type: 'boolean' },
  });
  const report = reportIn(values.format, 'validate');
  const maxErrors = limitOption('max-errors', values['max-errors']);
  const logs = files.filter((file) => file !== STDIN);
  const { checkers, coverages } = await loadSchemas(values.schema ?? [], logs);
  const hasContract = coverages.length > 0;

  const survey = new Survey({ files, maxSize, maxErrors, report });
  const { tally, cap } = survey;
  // One more than will be listed, so that the cap knows when it was exceeded.
  const repeats = new Repeats<Place & { file: string }>(maxErrors + 1);

  function check(entry: Entry, file: string): void {
    const read = hasContract ? readAsInfer(entry) : readStrictly(entry);
    if (read.isOther && values['skip-non-json']) {
      tally.skipped++;
      return;
    }
    tally.records++;
    const { json } = read;
    if (isObject(json)) for (const coverage of coverages) coverage.add(json);
    const faults = judge(read, checkers);
    if (!faults) return;
    tally.invalid++;
    if (hasContract && json) repeats.add(faults(), json, { file, line: entry.line, column: entry.column });
    else cap.report(file, entry, faults);
  }

  await survey.read(check, (file) => {
    if (values['allow-empty']) return;
    tally.empty++;
    survey.tell(findingAt(file, {}, EMPTY));
  });
  for (const { place, problem } of repeats.list()) cap.report(place.file, place, () => [problem]);
  return survey.finish(true, hasContract ? { unlogged: coverages.flatMap((each) => each.unlogged()) } : {});
}
