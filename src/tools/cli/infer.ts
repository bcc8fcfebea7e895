import { existsSync, writeFileSync } from 'node:fs';
import { isContract, type Schema } from '../validate/contract.js';
import { count } from '../validate/problem.js';
import { compileTeamSchema } from '../validate/schemas.js';
import { conflictsIn } from './contract/conflicts.js';
import { extendContract, print } from './contract/extend.js';
import { MAX_FIELDS, Shapes } from './contract/shapes.js';
import { Cap, type Finding, findingText, unreadable, unreadIn } from './findings.js';
import { Output } from './output.js';
import { Input, nameOf } from './read/files.js';
import { reportIn } from './reports.js';
import { readJsonObject } from './schema-file.js';
import { Unconvertible } from './upgrade/assemble.js';
import { recordIn } from './upgrade/upgrade.js';
import { EXIT, INPUT_HELP, readArguments, systemReason, UsageError } from './usage.js';

export const usage = `Usage: cologne infer [options] [files…]

Prints a JSON Schema of the fields that each name logs. Commit it, and hold later
runs to it with "cologne validate --schema". It takes up to ${count(MAX_FIELDS, 'field')}.

Options:
  --update FILE      extend this schema in place, keeping your edits, or create it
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

async function readContract(file: string): Promise<Schema | undefined> {
  if (!existsSync(file)) return undefined;
  try {
    const schema = await readJsonObject(file);
    if (!isContract(schema))
      throw new Error('it lacks the "$comment" and "anyOf" that "cologne infer" writes');
    // A file beside it is no concern here, but any other fault would be written back.
    if (!/"\$ref":"[^#]/.test(JSON.stringify(schema))) compileTeamSchema(schema);
    return schema;
  } catch (error) {
    throw new Error(`--update ${file}: ${systemReason(error).replace(/^cologne: /, '')}`);
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, files, maxSize } = readArguments(args, {
    update: { type: 'string' },
    conflicts: { type: 'boolean' },
    format: { type: 'string' },
  });
  const { update, conflicts } = values;
  if (conflicts && update) throw new UsageError('give --conflicts or --update, not both');
  if (values.format && !conflicts) throw new UsageError('--format is for --conflicts');
  const report = reportIn(values.format ?? 'text', 'infer');
  const earlier = update ? await readContract(update) : undefined;

  const output = new Output({ outlivesReader: true });
  const input = new Input(files, maxSize, output);
  const shapes = new Shapes();
  const tally = { files: input.files.length, records: 0, invalid: 0, skipped: 0, empty: 0, unreadable: 0 };
  let findings = 0;
  const tell = (finding: Finding) =>
    conflicts ? output.write(report.finding(finding, findings++)) : output.warn(findingText(finding));
  const cap = new Cap(50, tell);

  for (const file of input.files) {
    const failure = await input.read(file, (entry) => {
      const found = recordIn(entry);
      if (found && !(found instanceof Unconvertible)) {
        tally.records++;
        return shapes.add(found, nameOf(file), entry.line);
      }
      const problem = unreadIn(entry, found);
      if (problem) cap.report(file, entry, () => [problem]);
      if (entry.fault?.kind !== 'rest') tally[problem ? 'invalid' : 'skipped']++;
    });
    if (failure) {
      tally.unreadable++;
      tell(unreadable(file, failure));
    }
  }

  let valid = tally.records > 0 && tally.invalid + tally.unreadable === 0;
  if (conflicts) {
    const clashes = conflictsIn(shapes);
    for (const finding of clashes) tell(finding);
    valid &&= clashes.length === 0;
    output.write(
      report.summary(
        { valid, ...tally, truncated: cap.exceeded, conflicts: clashes.length, ...input.wrappers },
        findings,
      ),
    );
  } else if (tally.records === 0) output.warn('The input has no records, so there is nothing to infer.');
  else {
    const text = `${print(extendContract(shapes, earlier))}\n`;
    if (update) writeFileSync(update, text);
    else output.write(text);
    input.tellUnwrapped();
  }
  await output.flush();
  return tally.unreadable > 0 ? EXIT.trouble : valid ? EXIT.fine : EXIT.invalid;
}
