import type { ErrorObject, ValidateFunction } from 'ajv';
import { FORMAT_VERSION } from '../../generated/constants.js';
import type { Fields } from '../../support/kinds.js';
import { isObject, isString } from '../../support/options.js';
import { contractChecker } from './changes.js';
import { isContract } from './contract.js';
import { explain, type Reword } from './explain.js';
import { olderFormatOf, SEE_CONVERT } from './older.js';
import { type Checker, describe, type Problem, problem } from './problem.js';
import { compileLogSchema, compileLogTest, compileTeamSchema } from './schemas.js';

const rewordOurs =
  (record: Fields): Reword =>
  (expected, error, [key]) => {
    if (key === '_levelString' && error.keyword === 'const')
      return `${expected}, as _level is ${record._level}`;
    if (key !== '_timestamp') return expected;
    const { _timestamp } = record;
    const older = isString(_timestamp) ? /^\d+n$/.test(_timestamp) : Number.isInteger(_timestamp);
    return `nanoseconds since 1970 as a string of digits${older ? SEE_CONVERT : ''}`;
  };

function rewordTheirs(expected: string, { parentSchema }: ErrorObject): string {
  return isString(parentSchema?.description) ? `${expected} (${parentSchema.description})` : expected;
}

/** What is wrong with a value as a whole, so that a list of its fields would only hide the cause. */
function foreignProblem(json: unknown): Problem | undefined {
  if (!isObject(json) || Array.isArray(json))
    return problem([], describe(json), 'a record, which is an object');
  const older = olderFormatOf(json);
  if (older)
    return problem(
      [],
      `${/^[ae]/.test(older) ? 'an' : 'a'} ${older} record`,
      `format ${FORMAT_VERSION}${SEE_CONVERT}`,
    );
  const { _cologneLog } = json;
  if (isString(_cologneLog) && /^(?!2\.)\d+\./.test(_cologneLog)) {
    return problem(
      ['_cologneLog'],
      describe(_cologneLog),
      `"${FORMAT_VERSION}"; this is another major version`,
    );
  }
  return undefined;
}

/** The first problem of each field: a wrong `_levelString` breaks two rules and needs one fix. */
function firstOfEach(problems: Problem[]): Problem[] {
  const seen = new Set<string>();
  return problems.filter(({ field, message }) => !seen.has(field || message) && seen.add(field || message));
}

const HEADER = {
  _timestamp: '0',
  _cologneLog: FORMAT_VERSION,
  _from: '',
  _level: 6,
  _levelString: 'info',
  message: '',
};
const SHUT_OUT = problem(
  [],
  'a schema that shuts out the header',
  `${Object.keys(HEADER).join(', ')} among its "properties", or no "additionalProperties": false at its top (in Zod, z.looseObject)`,
);

function teamChecker(schema: object): Checker {
  const passes = compileTeamSchema(schema);
  passes(HEADER);
  const isShut = passes.errors?.some(
    ({ schemaPath }) => schemaPath === '#/additionalProperties' || schemaPath === '#/unevaluatedProperties',
  );
  return {
    passes,
    problems: (json) =>
      passes(json) ? [] : isShut ? [SHUT_OUT] : explain(passes.errors ?? [], json, rewordTheirs),
    obstacle: isShut ? SHUT_OUT : undefined,
  };
}

/** `update` is the command that makes a contract accept a change. */
export function createChecker(schema?: object, update = 'npx cologne infer --update SCHEMA LOG'): Checker {
  const isLog = compileLogTest();
  let ours: ValidateFunction | undefined;
  const theirs = schema && (isContract(schema) ? contractChecker(schema, update) : teamChecker(schema));
  const passes = theirs ? (json: unknown) => isLog(json) && theirs.passes(json) : isLog;
  return {
    passes,
    obstacle: theirs?.obstacle,
    problems(json) {
      if (passes(json)) return [];
      const foreign = foreignProblem(json);
      if (foreign) return [foreign];
      ours ??= compileLogSchema();
      ours(json);
      return firstOfEach([
        ...explain(ours.errors ?? [], json, rewordOurs(json as Fields)),
        ...(theirs?.problems(json) ?? []),
      ]);
    },
  };
}
