import type { DefinedError, ErrorObject } from 'ajv';
import { isObject } from '../../support/options.js';
import { count, describe, type Path, type Problem, problem } from './problem.js';

const TYPES: Record<string, string> = {
  string: 'a string',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  object: 'an object',
  array: 'an array',
  null: 'null',
};
const COMPARISONS = { '>=': 'at least', '<=': 'at most', '>': 'more than', '<': 'less than' };
// Ajv lists the failures of these keywords' subschemas first. Alone, each of those would mislead.
const GROUPS = ['anyOf', 'oneOf', 'contains', 'propertyNames'];

const oneOf = (values: unknown[]) => `one of ${values.map((value) => JSON.stringify(value)).join(', ')}`;
export const typeWords = (type: unknown): string =>
  `${type}`.replace(/\w+/g, (name) => TYPES[name] ?? name).replaceAll(',', ' or ');

/** What a missing key should have held, as far as its own subschema says. */
function shapeOf(schema: unknown): string {
  if (!isObject(schema)) return 'a value';
  if ('const' in schema) return JSON.stringify(schema.const);
  if (Array.isArray(schema.enum)) return oneOf(schema.enum);
  return schema.type ? typeWords(schema.type) : 'a value';
}

function expectation(error: DefinedError): string {
  const bound = error.keyword.startsWith('min') ? 'at least' : 'at most';
  switch (error.keyword) {
    case 'type':
      return typeWords(error.params.type);
    case 'const':
      return JSON.stringify(error.params.allowedValue);
    case 'enum':
      return oneOf(error.params.allowedValues);
    case 'required':
      return shapeOf(error.parentSchema?.properties?.[error.params.missingProperty]);
    case 'dependencies':
    case 'dependentRequired':
      return `a value, because there is ${JSON.stringify(error.params.property)}`;
    case 'additionalProperties':
    case 'unevaluatedProperties':
      return 'no such key';
    case 'pattern':
      return `a string that matches /${error.params.pattern}/`;
    case 'format':
      return `a value in the format ${error.params.format}`;
    case 'minimum':
    case 'maximum':
    case 'exclusiveMinimum':
    case 'exclusiveMaximum':
      return `${COMPARISONS[error.params.comparison]} ${error.params.limit}`;
    case 'multipleOf':
      return `a multiple of ${error.schema}`;
    case 'minLength':
    case 'maxLength':
      return `${bound} ${count(error.params.limit, 'character')}`;
    case 'minItems':
    case 'maxItems':
      return `${bound} ${count(error.params.limit, 'item')}`;
    case 'not':
      return `a value that does not match ${JSON.stringify(error.schema)}`;
    case 'false schema':
      return 'no such key';
    default:
      return `a value that meets "${error.keyword}" (it ${error.message})`;
  }
}

/** Follows a JSON Pointer, and then the key that the error is about, if it names one. */
export function locate(
  { instancePath, params }: ErrorObject,
  record: unknown,
): { path: Path; value: unknown } {
  const keys = instancePath.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const last =
    params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty ?? params.propertyName;
  const path = [];
  let value = record;
  for (const key of [...keys.slice(1), ...(last === undefined ? [] : [last])]) {
    path.push(Array.isArray(value) ? Number(key) : key);
    value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  }
  return { path, value };
}

function isBranch(error: ErrorObject, group: ErrorObject): boolean {
  const references = [group.schema].flat().map((branch) => (branch as { $ref?: string }).$ref);
  return (
    `${error.instancePath}/`.startsWith(`${group.instancePath}/`) &&
    [group.schemaPath, ...references].some((path) => path && error.schemaPath.startsWith(`${path}/`))
  );
}

/** Lets a schema's owner put an expectation in better words. */
export type Reword = (expected: string, error: ErrorObject, path: Path) => string;

/** Turns Ajv's errors, made with `verbose`, into problems. */
export function explain(errors: ErrorObject[], record: unknown, reword: Reword): Problem[] {
  const told: { error: ErrorObject; problem: Problem }[] = [];
  for (const error of errors) {
    if (error.keyword === 'if') continue;
    const { path, value } = locate(error, record);
    let expected = expectation(error as DefinedError);
    if (GROUPS.includes(error.keyword)) {
      const start = told.findLastIndex((earlier) => !isBranch(earlier.error, error)) + 1;
      const here = problem(path, '', '').field;
      const ways = told.splice(start).map(({ problem: { field, expected } }) => {
        return field === here || error.keyword === 'contains' ? expected : `${expected} in ${field}`;
      });
      const choice = [...new Set(ways)].join(' or ');
      if (error.params.passingSchemas) expected = 'a value that fits only one choice of "oneOf"';
      else if (choice && error.keyword === 'propertyNames') expected = `a key that is ${choice}`;
      else if (choice && error.keyword !== 'contains') expected = choice;
    }
    told.push({ error, problem: problem(path, describe(value), reword(expected, error, path)) });
  }
  return told.map((entry) => entry.problem);
}
