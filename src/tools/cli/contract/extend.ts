import { isPlain } from '../../../support/kinds.js';
import {
  asUnion,
  COMMENT,
  type Contract,
  choicesFor,
  MARK,
  NO_FIELDS,
  type Schema,
} from '../../validate/contract.js';
import { formOf, ID, patternOf } from '../../validate/ids.js';
import { hasClientsKeys } from './clients.js';
import { asChoice, byTitle, OTHER_HEADERS, seenSoFar, sorted, standIn, WITHOUT_FIELDS } from './parts.js';
import type { Shape, Shapes } from './shapes.js';

// A new contract is an empty one, extended. Nothing is ever taken out, so a person's edits stay.

const HEADER = {
  _timestamp: { type: 'string' },
  _cologneLog: { type: 'string' },
  _from: { type: 'string' },
  _level: { type: 'integer' },
  _levelString: { type: 'string' },
  message: { type: 'string' },
};
/** The patterns that earlier contracts give an object that was always empty. */
const ANY_ID = JSON.stringify({ [ID.source]: {} });
const ERROR = { message: { type: 'string' }, name: { type: 'string' }, stack: { type: 'string' } };

const present = <Item>(items: (Item | undefined)[]) => items.filter((item) => item !== undefined);

/** What was seen under each key. Of keys that are data, these are examples. */
function shapesByKey(holders: Shape[]): Map<string, Shape[]> {
  const seen = new Map<string, Shape[]>();
  const add = (key: string, shape: Shape) => seen.set(key, [...(seen.get(key) ?? []), shape]);
  for (const { fields, byId } of holders) {
    for (const [key, shape] of fields) add(key, shape);
    for (const { shape, examples } of byId.values()) for (const key of examples) add(key, shape);
  }
  return seen;
}

const matches = (pattern: string, key: string) => new RegExp(pattern, 'u').test(key);

/** Adds the fields of `holders` to the schema of an object. */
function addFields(schema: Schema, holders: Shape[]): void {
  const properties = new Map<string, Schema | undefined>(Object.entries(schema.properties ?? {}));
  const patterns = new Map<string, Schema | undefined>(Object.entries(schema.patternProperties ?? {}));
  const seen = shapesByKey(holders);
  const isNew = (key: string) =>
    !properties.has(key) && ![...patterns.keys()].some((each) => matches(each, key));
  const seenUnder = (test: (key: string) => boolean) => [
    ...new Set([...seen].flatMap(([key, shapes]) => (test(key) ? shapes : []))),
  ];

  if (schema.additionalProperties === false) {
    const forms = holders
      .flatMap(({ byId }) => [...byId])
      .filter(([, { examples }]) => [...examples].some(isNew));
    for (const [pattern] of forms) patterns.set(pattern, undefined);
    for (const key of seen.keys()) if (isNew(key)) properties.set(key, undefined);
  } else if (isPlain(schema.additionalProperties)) {
    schema.additionalProperties = extend(schema.additionalProperties, seenUnder(isNew));
  }
  if (properties.size > 0) {
    schema.properties = sorted(
      [...properties].map(([key, given]) => {
        const shapes = seen.get(key) ?? [];
        return [key, extend(given, shapes, hasClientsKeys(key, shapes, seen))];
      }),
    );
  }
  if (patterns.size > 0) {
    const seenFor = (pattern: string) => seenUnder((key) => matches(pattern, key));
    schema.patternProperties = sorted(
      [...patterns].map(([pattern, given]) => [pattern, extend(given, seenFor(pattern))]),
    );
  }
}

/** An object that takes any key. It lists only the fields that were always redacted, which have to stay so. */
function openObject(holders: Shape[]): Schema {
  const isSecret = ({ types, isRedacted }: Shape) => isRedacted && types.size === 1;
  const secrets = [...shapesByKey(holders)].filter(([key, shapes]) => !formOf(key) && shapes.every(isSecret));
  const properties = sorted(secrets.map(([key, shapes]) => [key, extend(undefined, shapes)]));
  return { ...(secrets.length > 0 && { properties }), additionalProperties: true };
}

/** The least that lets `given` accept what was seen. With `isOpen`, an object that is new here takes any key. */
function extend(given: Schema | undefined, shapes: Shape[], isOpen = false): Schema {
  if (shapes.length === 0) return given as Schema;
  const seen = new Set(shapes.flatMap(({ types }) => [...types.keys()]));
  // This lies deeper than `Shapes` looks.
  if (seen.size === 0) return given === undefined || seenSoFar(given) ? {} : given;
  const earlier = given === undefined ? [] : seenSoFar(given);
  const schema = asUnion(given ?? {});
  // Whoever took the type away, or wrote a rule of their own in its place, has decided.
  if (!earlier && !schema.type) return given as Schema;
  const types = new Set([schema.type ?? []].flat());
  if (earlier) {
    for (const type of earlier) seen.add(type);
    const isRedacted = shapes.some((shape) => shape.isRedacted);
    if (!isRedacted && [...seen].every((type) => type === 'null' || type === 'mark'))
      return standIn(given ?? { $ref: NO_FIELDS }, seen);
    delete schema.$comment;
    delete schema.$ref;
  }

  schema.type ??= [];
  if (seen.has('string') && schema.pattern === MARK.source) delete schema.pattern;
  if (seen.delete('mark') && !seen.has('string') && !types.has('string')) {
    seen.add('string');
    schema.pattern = MARK.source;
  }
  if (seen.has('object')) {
    if (!types.has('object')) {
      const closed = { properties: undefined, patternProperties: undefined, additionalProperties: false };
      Object.assign(schema, closed, isOpen && openObject(shapes));
    }
    if (shapes.some(({ isError }) => isError) && !schema.properties?.stack)
      Object.assign(schema, { properties: { ...ERROR, ...schema.properties }, additionalProperties: true });
    const hasFields = shapes.some(({ fields }) => fields.size > 0);
    if (hasFields && JSON.stringify(schema.patternProperties) === ANY_ID) delete schema.patternProperties;
    addFields(schema, shapes);
  }
  if (seen.has('array') && !types.has('array')) schema.items = { $ref: NO_FIELDS };
  const items = present(shapes.map((shape) => shape.items));
  if (items.length > 0) schema.items = extend(schema.items as Schema | undefined, items);
  if (types.has('integer')) seen.delete('number');
  return asChoice(schema, [...new Set([...types, ...seen])].sort());
}

export function extendContract(shapes: Shapes, given?: Contract): Contract {
  const contract: Schema = given ?? {
    $comment: COMMENT,
    title: 'LogRecord',
    type: 'object',
    properties: HEADER,
    required: Object.keys(HEADER),
  };
  const choices = contract.anyOf ?? [];
  const earlier = [...choices];
  for (const [title, { shape, pattern, example }] of shapes.names) {
    // A pattern that a person wrote may cover several names. One that was inferred covers only its own.
    let choice = choicesFor(earlier, example).find(
      (each) => each.title === title || each.properties?._from?.pattern !== patternOf(`${each.title}`),
    );
    if (!choice) {
      choice = {
        title,
        type: 'object',
        properties: { _from: pattern ? { type: 'string', pattern } : { const: title } },
        patternProperties: { [OTHER_HEADERS]: {} },
        additionalProperties: false,
      };
      choices.push(choice);
    }
    addFields(choice, [shape]);
  }
  choices.sort(byTitle);
  if (!JSON.stringify(choices).includes(NO_FIELDS)) return { ...contract, anyOf: choices };
  // At the end of the file, git would mix its lines up with those of a name that another branch adds.
  const { anyOf: _earlier, ...shared } = contract;
  return { ...shared, $defs: { noFields: WITHOUT_FIELDS, ...(shared.$defs as object) }, anyOf: choices };
}
