import type { ErrorObject, ValidateFunction } from 'ajv';
import { type Fields, isPlain } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { explain, locate, typeWords } from './explain.js';
import { type Checker, type Problem, problem, quote } from './problem.js';
import { compileTeamSchema } from './schemas.js';

// A contract is a plain JSON Schema with one choice for each name. Any validator can check it. This one knows which
// choice a record meant, and so can say what changed.

export const COMMENT = 'Made by "cologne infer". "cologne infer --update" extends it, and keeps your edits.';
export const ACCEPT = '; to accept the change, run: ';

/** What Cologne writes in place of a value of any type. */
export const MARK = /^\[(redacted\]$|circular\]$|cut[ :]|unreadable: )/;
const CUT_KEY = '…';

export interface Schema extends Fields {
  type?: string | string[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
}

export const isContract = (schema: Schema | object): schema is Schema & { anyOf: Schema[] } =>
  `${(schema as Schema).$comment}`.startsWith('Made by "cologne infer"') &&
  Array.isArray((schema as Schema).anyOf);

export const typeOf = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;

/** The choices of a contract that a name may take, its own before any pattern. */
export function choicesFor(choices: Schema[], name: string): Schema[] {
  const own = choices.filter(({ properties }) => properties?._from?.const === name);
  const fits = ({ pattern, const: exact, enum: list }: Schema = {}) =>
    isString(pattern)
      ? new RegExp(pattern, 'u').test(name)
      : Array.isArray(list)
        ? list.includes(name)
        : exact === undefined;
  return [...own, ...choices.filter(({ properties }) => fits(properties?._from))];
}

/** The keywords that apply to one type alone. */
export const KEYWORDS_OF: Record<string, string[]> = {
  object: ['properties', 'patternProperties', 'additionalProperties'],
  array: ['items'],
  string: ['pattern'],
};

/** A copy in which a plain choice between types is one schema with a list of types. It means the same. */
export function asUnion(schema: Schema): Schema {
  const { anyOf, ...rest } = schema;
  const isBare = (choice: Schema) =>
    isString(choice?.type) &&
    Object.keys(choice).every((key) => key === 'type' || KEYWORDS_OF[`${choice.type}`]?.includes(key));
  if (!Array.isArray(anyOf) || 'type' in rest || !anyOf.every(isBare)) return { ...schema };
  const type = anyOf.map((choice) => choice.type);
  return new Set(type).size < type.length ? { ...schema } : Object.assign(rest, ...anyOf, { type });
}

/** The same at every depth, so that an error is about a field, and not about a choice above it. */
function withUnions(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(withUnions);
  return isPlain(schema)
    ? asUnion(Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, withUnions(value)])))
    : schema;
}

/** Whether a value may be missing here for no fault of the program's: a cut or a redaction can meet any field. */
const isExcused = ({ keyword, params, data }: ErrorObject) =>
  params.additionalProperty === CUT_KEY || (keyword !== 'false schema' && isString(data) && MARK.test(data));

export function contractChecker(contract: Schema & { anyOf: Schema[] }, update: string): Checker {
  compileTeamSchema(contract);
  const { anyOf: choices, ...shared } = contract;
  const compiled = new Map<Schema, ValidateFunction>();
  const byName = new Map<string, Schema[]>();

  function errorsOf(choice: Schema, json: unknown): ErrorObject[] {
    const test =
      compiled.get(choice) ??
      compileTeamSchema(
        { ...shared, anyOf: undefined, allOf: [shared.allOf ?? [], withUnions(choice)].flat() },
        true,
      );
    compiled.set(choice, test);
    return test(json) ? [] : (test.errors ?? []).filter((error) => !isExcused(error));
  }

  function choicesOf(json: unknown): Schema[] {
    const name = `${(json as Fields)._from}`;
    // Names may hold ids, and so have no bound.
    if (byName.size > 10_000) byName.clear();
    if (!byName.has(name)) byName.set(name, choicesFor(choices, name));
    return byName.get(name) as Schema[];
  }

  /** It names types and not values, which may be what should never have been logged. */
  function change(error: ErrorObject, json: unknown, name: string): Problem[] {
    const { path, value } = locate(error, json);
    const found = `${typeWords(typeOf(value))} logged by ${quote(name)}`;
    const steps = path.map((step) => (isString(step) ? step : 0));
    if (error.keyword === 'type') return [problem(steps, found, typeWords(error.schema) + ACCEPT + update)];
    if (error.keyword === 'additionalProperties')
      return [problem(steps, `a new field, ${found}`, `only the contract's fields${ACCEPT}${update}`)];
    if (error.schema === MARK.source)
      return [problem(steps, found, `[redacted], as before${ACCEPT}${update}`)];
    return [];
  }

  return {
    passes: (json) => choicesOf(json).some((choice) => errorsOf(choice, json).length === 0),
    problems(json) {
      const [choice] = choicesOf(json);
      const name = `${choice?.title ?? (json as Fields)._from}`;
      if (!choice)
        return [
          problem(['_from'], `the new name ${quote(name)}`, `one of the contract's names${ACCEPT}${update}`),
        ];
      const errors = errorsOf(choice, json);
      const changes = errors.map((error) => change(error, json, name));
      // The rest break rules that a person wrote, which no update lifts.
      const others = errors.filter((_, index) => changes[index]?.length === 0);
      return [...changes.flat(), ...explain(others, json, (expected) => `${expected} for ${quote(name)}`)];
    },
  };
}
