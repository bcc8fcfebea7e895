import type { Ajv, AnySchemaObject, ValidateFunction } from 'ajv';
import type { Ajv2020 } from 'ajv/dist/2020.js';
import type { FormatsPlugin } from 'ajv-formats';
import logSchema from '../../schema/log.schema.json' with { type: 'json' };
import { reasonOf } from '../record/kinds.js';
import { refuse } from '../support/options.js';

/** Ajv is handed in, so that the command line can load it for one command alone. */
export interface Engine {
  Ajv: typeof Ajv;
  Ajv2020: typeof Ajv2020;
  addFormats: FormatsPlugin;
}

const EVERY_ERROR = { allErrors: true, verbose: true };

// Checking a schema against its meta-schema takes longer than compiling it, and the tests do that for ours.
export const compileLogSchema = ({ Ajv2020 }: Engine): ValidateFunction =>
  new Ajv2020({ ...EVERY_ERROR, meta: false, validateSchema: false }).compile(logSchema);

/** Compiles a team's schema. An unknown keyword is refused: misspelt, it would let every record pass. */
export function compileTeamSchema(engine: Engine, given: AnySchemaObject): ValidateFunction {
  const { $schema = logSchema.$schema, ...schema } = given;
  const draft = /^https?:\/\/json-schema\.org\/(draft-07|draft\/2020-12)\/schema#?$/.exec($schema)?.[1];
  if (!draft) refuse('"$schema"', 'the address of JSON Schema draft-07 or 2020-12', $schema);
  if (schema.$async) refuse('"$async"', 'left out of the schema', schema.$async);

  const ajv = new (draft === 'draft-07' ? engine.Ajv : engine.Ajv2020)({
    ...EVERY_ERROR,
    ownProperties: true,
    allowMatchingProperties: true,
    strictTypes: false,
    strictTuples: false,
    logger: false,
  });
  engine.addFormats(ajv);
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
