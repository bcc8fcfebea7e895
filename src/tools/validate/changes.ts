import type { ErrorObject, ValidateFunction } from 'ajv';
import { type Fields, isPlain } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { ACCEPT, ANY_KEY, asUnion, type Contract, chooser, MARK, type Schema, typeOf } from './contract.js';
import { explain, locate, typeWords } from './explain.js';
import { formOf, generalise } from './ids.js';
import { type Checker, type Problem, problem, quote } from './problem.js';
import { compileTeamSchema } from './schemas.js';

// Any validator can check a contract. This one knows which choice a record meant, and so can say what changed.

const CUT_KEY = '…';

/** `asUnion` at every depth, so that an error is about a field, and not about a choice above it. */
function withUnions(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(withUnions);
  return isPlain(schema)
    ? asUnion(Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, withUnions(value)])))
    : schema;
}

/** Whether a value may be missing here for no fault of the program's: a cut or a redaction can meet any field. */
const isExcused = ({ keyword, params, data }: ErrorObject) =>
  params.additionalProperty === CUT_KEY || (keyword !== 'false schema' && isString(data) && MARK.test(data));

export function contractChecker(contract: Contract, update: string): Checker {
  compileTeamSchema(contract);
  const { anyOf: _choices, ...shared } = contract;
  if (shared.$defs) shared.$defs = withUnions(shared.$defs);
  const compiled = new Map<Schema, ValidateFunction>();
  const choose = chooser(contract);
  const choicesOf = (json: unknown) => choose(`${(json as Fields)._from}`);

  function errorsOf(choice: Schema, json: unknown): ErrorObject[] {
    const test =
      compiled.get(choice) ??
      compileTeamSchema({ ...shared, allOf: [shared.allOf ?? [], withUnions(choice)].flat() }, true);
    compiled.set(choice, test);
    return test(json) ? [] : (test.errors ?? []).filter((error) => !isExcused(error));
  }

  /** It names types and not values, which may be what should never have been logged. */
  function change(error: ErrorObject, json: unknown, name: string): Problem[] {
    const { path, value } = locate(error, json);
    const found = `${typeWords(typeOf(value))} logged by ${quote(name)}`;
    // Under another index or id, it is the same change.
    const steps = path.map((step) => (!isString(step) ? 0 : formOf(step)?.evidence === 1 ? ANY_KEY : step));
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
      const name = `${choice?.title ?? generalise(`${(json as Fields)._from}`).title}`;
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
