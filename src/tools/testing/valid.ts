import { escapeControls } from '../../support/escape.js';
import { reasonOf } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { isContract } from '../validate/contract.js';
import { type Problem, problem } from '../validate/problem.js';
import { Repeats } from '../validate/repeats.js';
import { type ValidateOptions, validate } from '../validate/validate.js';
import { recordsOf } from './logged.js';

const MAX_LISTED = 20;

interface Judged {
  place: string;
  record?: unknown;
  problems: Problem[];
}

function judgeEach(received: unknown, options: ValidateOptions): Judged[] {
  const judge = (record: unknown, place: string) => ({
    place,
    record,
    problems: validate(record, options).errors,
  });
  if (!isString(received))
    return (recordsOf(received) ?? [received]).map((record, index) => judge(record, `record ${index + 1}`));
  const lines = received.replace(/^\ufeff/, '').split('\n');
  return lines.flatMap((line, index): Judged | [] => {
    if (!line.trim()) return [];
    const place = `line ${index + 1}`;
    let record: unknown;
    try {
      record = JSON.parse(line);
    } catch (error) {
      const found = `not JSON (${escapeControls(reasonOf(error))})`;
      return { place, problems: [{ ...problem([], found, 'a record'), message: found }] };
    }
    return judge(record, place);
  });
}

/** A line for each problem; under a contract, for each different one. */
function linesOf(each: Judged[], { schema }: ValidateOptions): string[] {
  if (!schema || !isContract(schema))
    return each.flatMap(({ place, problems }) => problems.map(({ message }) => `  ${place}: ${message}`));
  const repeats = new Repeats<string>();
  for (const { place, record, problems } of each) repeats.add(problems, record, place);
  return repeats.list().map(({ place, problem }) => `  ${place}: ${problem.message}`);
}

/** Whether a record, several, or JSON lines are valid, and the words for when that is not the wanted answer. */
export function judgeValidity(received: unknown, options: ValidateOptions = {}) {
  const each = judgeEach(received, options);
  const problems = linesOf(each, options);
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
