import { escapeControls } from '../../support/escape.js';
import { reasonOf } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { type ValidateOptions, validate } from '../validate/validate.js';
import { recordsOf } from './logged.js';

const MAX_LISTED = 20;

function problemsOfLine(line: string, options: ValidateOptions): string[] {
  let parsed: unknown;
  try {
    parsed = JSON.parse(line);
  } catch (error) {
    return [`not JSON (${escapeControls(reasonOf(error))})`];
  }
  return problemsOfRecord(parsed, options);
}

const problemsOfRecord = (record: unknown, options: ValidateOptions) =>
  validate(record, options).errors.map((error) => error.message);

/** The problems of each record or line, with its place. */
function problemsOfEach(received: unknown, options: ValidateOptions): string[][] {
  const at = (place: string, problems: string[]) => problems.map((problem) => `  ${place}: ${problem}`);
  if (isString(received)) {
    return received
      .replace(/^\ufeff/, '')
      .split('\n')
      .flatMap((line, index) =>
        line.trim() ? [at(`line ${index + 1}`, problemsOfLine(line, options))] : [],
      );
  }
  const records = recordsOf(received) ?? [received];
  return records.map((record, index) => at(`record ${index + 1}`, problemsOfRecord(record, options)));
}

/** Whether a record, several, or JSON lines are valid, and the words for when that is not the wanted answer. */
export function judgeValidity(received: unknown, options: ValidateOptions = {}) {
  const each = problemsOfEach(received, options);
  const problems = each.flat();
  // With no records, a test that captured nothing by mistake would pass.
  const pass = each.length > 0 && problems.length === 0;
  const message = () => {
    if (pass) return 'Expected an invalid log, and every record is valid.';
    if (each.length === 0) return 'Expected a valid log, and found no records.';
    const more = problems.length > MAX_LISTED ? [`  and ${problems.length - MAX_LISTED} more`] : [];
    return ['Expected a valid log.', ...problems.slice(0, MAX_LISTED), ...more].join('\n');
  };
  return { pass, message };
}
