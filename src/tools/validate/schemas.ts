import { Ajv, type AnySchemaObject, type ValidateFunction } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import logSchema from '../../../schema/log.schema.json' with { type: 'json' };
import { KEYWORDS } from '../../generated/constants.js';
import type { LogJson } from '../../generated/log-json.js';
import { type Fields, isPlain, reasonOf } from '../../support/kinds.js';
import { isString, refuse } from '../../support/options.js';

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

const DATA = ['const', 'enum', 'default', 'examples'];
const BY_NAME = [
  'properties',
  'patternProperties',
  '$defs',
  'definitions',
  'dependencies',
  'dependentSchemas',
];

/** A schema and every schema inside it. */
export function* partsOf(schema: unknown): Generator<Fields> {
  if (Array.isArray(schema)) for (const item of schema) yield* partsOf(item);
  if (!isPlain(schema)) return;
  yield schema;
  for (const [key, value] of Object.entries(schema)) {
    if (!DATA.includes(key))
      yield* partsOf(BY_NAME.includes(key) && isPlain(value) ? Object.values(value) : value);
  }
}

/** Keywords that check nothing: Ajv resolves the first but does not list it, and generators and editors write the rest. */
const ANNOTATIONS = [
  '$anchor',
  'id',
  'example',
  'discriminator',
  'errorMessage',
  'markdownDescription',
  'tsType',
];

/** 19.99 is a multiple of 0.01, although dividing the two in binary leaves a trace. */
function isMultiple(factor: number, value: number): boolean {
  if (Number.isInteger(factor)) return value % factor === 0;
  const times = value / factor;
  return Math.abs(times - Math.round(times)) <= Math.abs(times) * 4 * Number.EPSILON;
}

/** Ajv's words, once each, with what to change where that can be told. */
function adviceOn(reason: string, hasOldTuple: boolean): string {
  if (hasOldTuple)
    return 'a list under "items" needs draft-07: add "$schema": "http://json-schema.org/draft-07/schema#", or rename it "prefixItems"';
  const words = [
    ...new Set(reason.replace(/^(schema is invalid|strict mode): /, '').split(/, (?=data)/)),
  ].slice(0, 3);
  const advice = [
    ['unknown keyword', 'correct it, or start it with x- if it is a note'],
    ['unknown format', 'correct it, or put a "pattern" beside it'],
    ["can't resolve", 'the command follows a path to a file, but nothing is fetched'],
    ['/type must be', "only JSON's types can be logged; a Date or a bigint is a string"],
  ].find(([cause]) => reason.includes(cause as string));
  return (
    words.join(', ').replaceAll('data/', '/').replace(' ignored in', ' in') + (advice ? `; ${advice[1]}` : '')
  );
}

/** Compiles a team's schema. An unknown keyword is refused: misspelt, it would let every record pass. */
export function compileTeamSchema(given: AnySchemaObject, isChecked = false): ValidateFunction {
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
    ...(isChecked && TRUSTED),
  });
  formats.default(ajv);
  ajv.removeKeyword('id').removeKeyword('multipleOf');
  ajv.addKeyword({
    keyword: 'multipleOf',
    type: 'number',
    schemaType: 'number',
    errors: false,
    validate: isMultiple,
  });
  let parts: Fields[] = [];
  try {
    parts = [...partsOf(schema)];
    const notes = parts.flatMap(Object.keys).filter((key) => /^x-[\w-]+$/.test(key));
    ajv.addVocabulary([...new Set([...ANNOTATIONS, ...notes])]);
    // Zod names formats of its own, and has a pattern do the checking.
    for (const { format, pattern, allOf } of parts)
      if (isString(format) && !ajv.formats[format] && (pattern || allOf || format === 'jwt'))
        ajv.addFormat(format, true);
    // Ours means the same in both drafts, so either can refer to it.
    const { $schema: _draft, ...ours } = logSchema;
    if (schema.$id !== ours.$id) ajv.addSchema(ours);
    return ajv.compile(schema);
  } catch (cause) {
    const hasOldTuple = draft !== 'draft-07' && parts.some(({ items }) => Array.isArray(items));
    throw new TypeError(`cologne: the schema cannot be used: ${adviceOn(reasonOf(cause), hasOldTuple)}`, {
      cause,
    });
  }
}
