import { Ajv, type AnySchemaObject, type ValidateFunction } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import logSchema from '../../../schema/log.schema.json' with { type: 'json' };
import { KEYWORDS } from '../../generated/constants.js';
import type { LogJson } from '../../generated/log-json.js';
import { reasonOf } from '../../support/kinds.js';
import { refuse } from '../../support/options.js';

const EVERY_ERROR = { allErrors: true, verbose: true };

// Checking a schema against its meta-schema takes longer than compiling it, and the tests do that for ours.
const TRUSTED = { meta: false, validateSchema: false };

export const compileLogSchema = (): ValidateFunction =>
  new Ajv2020({ ...EVERY_ERROR, ...TRUSTED }).compile(logSchema);

/**
 * The same verdict, without the reasons. The schema's `allOf` pairs each level with its keyword in eight
 * conditions, which take Ajv a third as long as parsing a short line; one lookup does the same.
 */
export function compileLogTest(): (json: unknown) => boolean {
  const { allOf: _pairs, ...rest } = logSchema;
  const hasShape = new Ajv2020(TRUSTED).compile<LogJson>(rest);
  return (json) => hasShape(json) && KEYWORDS[json._level] === json._levelString;
}

/** Compiles a team's schema. An unknown keyword is refused: misspelt, it would let every record pass. */
export function compileTeamSchema(given: AnySchemaObject): ValidateFunction {
  const { $schema = logSchema.$schema, ...schema } = given;
  const draft = /^https?:\/\/json-schema\.org\/(draft-07|draft\/2020-12)\/schema#?$/.exec($schema)?.[1];
  if (!draft) refuse('"$schema"', 'the address of JSON Schema draft-07 or 2020-12', $schema);
  if (schema.$async) refuse('"$async"', 'left out of the schema', schema.$async);

  const ajv = new (draft === 'draft-07' ? Ajv : Ajv2020)({
    ...EVERY_ERROR,
    ownProperties: true,
    allowMatchingProperties: true,
    strictTypes: false,
    strictTuples: false,
    logger: false,
  });
  formats.default(ajv);
  try {
    const annotations = JSON.stringify(schema).match(/(?<=")x-[\w-]+(?=":)/g) ?? [];
    ajv.addVocabulary([...new Set(annotations)]);
    // Ours means the same in both drafts, so either can refer to it.
    const { $schema: _draft, ...ours } = logSchema;
    if (schema.$id !== ours.$id) ajv.addSchema(ours);
    return ajv.compile(schema);
  } catch (cause) {
    throw new TypeError(`cologne: the schema cannot be used: ${reasonOf(cause)}`, { cause });
  }
}
