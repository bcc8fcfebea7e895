import { type Fields, isPlain } from '../../../support/kinds.js';
import { asUnion, COMMENT, choicesFor, KEYWORDS_OF, MARK, type Schema } from '../../validate/contract.js';
import { ID, patternOf, type Shape, type Shapes } from './shapes.js';

// A new contract is an empty one, extended. Nothing is ever taken out, so a person's edits stay.

const HEADER = {
  _timestamp: { type: 'string' },
  _cologneLog: { type: 'string' },
  _from: { type: 'string' },
  _level: { type: 'integer' },
  _levelString: { type: 'string' },
  message: { type: 'string' },
};
const OTHER_HEADERS =
  '^(_(timestamp|cologneLog|level|levelString|caller|sequence|color|indentLevel|separator)|message)$';
const UNKNOWN = 'Any type, for so far this was only: ';
/** An object that was always empty may turn out to be keyed by ids. */
const ANY_ID = { [ID.source]: {} };
const ERROR = { message: { type: 'string' }, name: { type: 'string' }, stack: { type: 'string' } };

const byKey = ([a]: [string, unknown], [b]: [string, unknown]) => (a < b ? -1 : 1);
const present = <Item>(items: (Item | undefined)[]) => items.filter((item) => item !== undefined);

/** A list of types as a choice, which a strict validator asks for unless the other type is null. */
function asChoice(schema: Schema, types: string[]): Schema {
  if (types.length === 1) return { ...schema, type: types[0] as string };
  if (types.length === 2 && types.includes('null')) return { ...schema, type: types };
  const { type: _, ...rest } = schema;
  const anyOf = types.map((type) => {
    const own = Object.entries(rest).filter(([key]) => KEYWORDS_OF[type]?.includes(key));
    for (const [key] of own) delete rest[key];
    return { type, ...Object.fromEntries(own) };
  });
  return { ...rest, anyOf };
}

/** Adds the fields of `shapes` to the schema of an object. With `ids`, all that it does not name goes there. */
function addFields(schema: Schema, shapes: Shape[], ids?: Shape[]): void {
  const properties = new Map(Object.entries(schema.properties ?? {}));
  const patterns = Object.keys(schema.patternProperties ?? {}).map((source) => new RegExp(source, 'u'));
  const isMap = isPlain(schema.additionalProperties) || Boolean(ids?.length);
  const values = [...(ids ?? [])];
  for (const key of new Set(shapes.flatMap(({ fields }) => [...fields.keys()]))) {
    const seen = present(shapes.map(({ fields }) => fields.get(key)));
    if (properties.has(key)) properties.set(key, extend(properties.get(key), seen));
    else if (patterns.some((pattern) => pattern.test(key))) continue;
    else if (isMap) values.push(...seen);
    else if (schema.additionalProperties === false) properties.set(key, extend(undefined, seen));
  }
  if (properties.size > 0) schema.properties = Object.fromEntries([...properties].sort(byKey));
  const others = schema.additionalProperties ?? true;
  if (values.length > 0 && others !== true)
    schema.additionalProperties = extend((others || undefined) as Schema | undefined, values);
}

/** The least that lets `given` accept what was seen. */
function extend(given: Schema | undefined, shapes: Shape[]): Schema {
  const [, earlier] = `${given?.$comment}`.split(UNKNOWN);
  const isNew = given === undefined || (earlier !== undefined && !given.type);
  const schema = asUnion(given ?? {});
  // Whoever took the type away, or wrote a rule of their own in its place, has decided.
  if (!isNew && !schema.type) return given as Schema;
  const types = new Set([schema.type ?? []].flat());
  const seen = new Set(shapes.flatMap(({ types }) => [...types.keys()]));
  for (const type of earlier?.match(/mark|null/g) ?? []) seen.add(type);
  const isRedacted = shapes.some((shape) => shape.isRedacted);
  if (isNew && !isRedacted && [...seen].every((type) => type === 'null' || type === 'mark'))
    return { ...given, $comment: UNKNOWN + [...seen].sort().join(', ') };
  if (isNew) delete schema.$comment;

  schema.type ??= [];
  if (seen.has('string') && schema.pattern === MARK.source) delete schema.pattern;
  if (seen.delete('mark') && !seen.has('string') && !types.has('string')) {
    seen.add('string');
    schema.pattern = MARK.source;
  }
  if (seen.has('object')) {
    if (!types.has('object')) Object.assign(schema, { properties: undefined, additionalProperties: false });
    if (shapes.some(({ isError }) => isError) && !schema.properties?.stack)
      Object.assign(schema, { properties: { ...ERROR, ...schema.properties }, additionalProperties: true });
    if (JSON.stringify(schema.patternProperties) === JSON.stringify(ANY_ID)) delete schema.patternProperties;
    addFields(schema, shapes, present(shapes.map(({ byId }) => byId)));
    if (!schema.properties && schema.additionalProperties === false) schema.patternProperties ??= ANY_ID;
  }
  const items = present(shapes.map((shape) => shape.items));
  if (items.length > 0) schema.items = extend(schema.items as Schema | undefined, items);
  if (types.has('integer')) seen.delete('number');
  return asChoice(schema, [...new Set([...types, ...seen])].sort());
}

export function extendContract(shapes: Shapes, given?: Schema): Schema {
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
    if (shape.byId) {
      const patterns = (choice.patternProperties ?? {}) as Record<string, Schema>;
      choice.patternProperties = { ...patterns, [ID.source]: extend(patterns[ID.source], [shape.byId]) };
    }
  }
  return { ...contract, anyOf: choices.sort((a, b) => byKey([`${a.title}`, a], [`${b.title}`, b])) };
}

/** Indented JSON in which a field without parts takes one line, so that a change reads well in a diff. */
export function print(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || !value) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value as Fields).filter(([, member]) => member !== undefined);
  const members = entries.map(
    ([key, member]) => (isList ? '' : `${JSON.stringify(key)}: `) + print(member, `${indent}  `),
  );
  const [open, close] = isList ? '[]' : '{}';
  if (entries.some(([, member]) => [member].flat().some(isPlain)))
    return `${open}\n${members.map((member) => `${indent}  ${member}`).join(',\n')}\n${indent}${close}`;
  return isList || members.length === 0
    ? `${open}${members.join(', ')}${close}`
    : `{ ${members.join(', ')} }`;
}
