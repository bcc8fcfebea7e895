import { existsSync, writeFileSync } from 'node:fs';
import type { Contract } from '../validate/contract.js';
import { count } from '../validate/problem.js';
import { conflictsIn } from './contract/conflicts.js';
import { extendContract } from './contract/extend.js';
import { openObjects } from './contract/open.js';
import { print } from './contract/print.js';
import { MAX_DEPTH, MAX_FIELDS, Shapes } from './contract/shapes.js';
import { unreadIn } from './findings.js';
import { nameOf } from './read/files.js';
import { reportIn } from './reports.js';
import { checkContract, readForUpdate, reading } from './schema-file.js';
import { Survey } from './survey.js';
import { Unconvertible } from './upgrade/assemble.js';
import { recordIn } from './upgrade/upgrade.js';
import {
  filesOrStdin,
  INPUT_HELP,
  INPUT_OPTIONS,
  MAX_ERRORS,
  maxSizeOption,
  readOptions,
  UsageError,
} from './usage.js';

export const usage = `Usage: cologne infer [options] [files…]

Prints a contract: a JSON Schema of the fields that each name logs. Commit it, and
hold later runs to it with "cologne validate --schema". The objects that take keys
without listing them are named on stderr. It takes up to ${count(MAX_FIELDS, 'field')},
and looks ${MAX_DEPTH} levels deep.

Options:
  --update FILE      extend this contract in place, keeping your edits, or create it;
                     if it holds git's conflict markers, keep both sides, for
                     which no log is needed
  --conflicts        print no schema; list the fields whose types clash
  --format FORMAT    for --conflicts: text (default), json or github
${INPUT_HELP}

Exit code: 0 done, 1 conflicts, damaged input or no records, 2 wrong usage or an
unreadable file.

Examples:
  cologne infer app.log > logs.schema.json
  cologne infer --update logs.schema.json app.log
  node pino-app.js | cologne infer --conflicts
`;

const readEarlier = (file: string) =>
  reading(`--update ${file}`, async () => {
    const earlier = await readForUpdate(file);
    // A fault would be written back.
    checkContract(earlier.contract);
    return earlier;
  });

async function readShapes(survey: Survey): Promise<Shapes> {
  const shapes = new Shapes();
  await survey.read((entry, file) => {
    const found = recordIn(entry);
    if (found && !(found instanceof Unconvertible)) {
      survey.tally.records++;
      return shapes.add(found, nameOf(file), entry.line);
    }
    const problem = unreadIn(entry, found);
    if (problem) survey.cap.report(file, entry, () => [problem]);
    survey.tally[problem ? 'invalid' : 'skipped']++;
  });
  return shapes;
}

function write(contract: Contract, file: string | undefined, { output }: Survey): void {
  const text = `${print(contract)}\n`;
  if (file) writeFileSync(file, text);
  else output.write(text);
  const open = openObjects(contract);
  if (open.length > 0) output.warn('Left open, so that a new key passes there:');
  for (const line of open) output.warn(`  ${line}`);
}

export async function run(args: string[]): Promise<number> {
  const { values, paths } = readOptions(args, {
    update: { type: 'string' },
    conflicts: { type: 'boolean' },
    format: { type: 'string' },
    ...INPUT_OPTIONS,
  });
  const { update, conflicts } = values;
  if (conflicts && update) throw new UsageError('give --conflicts or --update, not both');
  if (values.format && !conflicts) throw new UsageError('--format is for --conflicts');
  const report = conflicts ? reportIn(values.format ?? 'text', 'infer') : undefined;
  const earlier = update && existsSync(update) ? await readEarlier(update) : undefined;
  const maxSize = maxSizeOption(values['max-size']);
  const isMergeOnly = earlier?.wasConflicted && paths.length === 0 && process.stdin.isTTY;
  const survey = new Survey({
    files: isMergeOnly ? [] : filesOrStdin(paths),
    maxSize,
    maxErrors: MAX_ERRORS,
    report,
  });
  const shapes = await readShapes(survey);
  const hasRecords = survey.tally.records > 0;

  if (conflicts) {
    const clashes = conflictsIn(shapes);
    for (const finding of clashes) survey.tell(finding);
    return survey.finish(hasRecords && clashes.length === 0, { conflicts: clashes.length });
  }
  if (earlier?.wasConflicted) survey.output.warn(`Kept both sides of the conflict in ${update}.`);
  else if (!hasRecords) {
    survey.output.warn('The input has no records, so there is nothing to infer.');
    return survey.finish(false);
  }
  write(extendContract(shapes, earlier?.contract), update, survey);
  return survey.finish(true);
}
