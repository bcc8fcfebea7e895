import { attempt } from '../../support/kinds.js';
import { isObject, isString } from '../../support/options.js';

// As much of JSON Schema as says which fields a record may have. Types and formats are for the check in CI.

/** A schema with its `$ref`, `anyOf` and `oneOf` read into one list of choices. */
export interface Schema {
  /** Whether it takes any value, with any fields inside. */
  isOpen: boolean;
  /** Whether it is `false`, which takes no value. */
  isForbidden: boolean;
  /** Whether its `_from` allows a name. */
  takesName(name: string): boolean;
  title: string | undefined;
  properties: Map<string, Schema>;
  patterns: { keys: RegExp; schema: Schema }[];
  others: Schema | undefined;
  items: Schema | undefined;
  choices: Schema[];
}

/** These say in other ways which fields there may be. Passing over one could show what the contract forbids. */
const UNFOLLOWED = [
  ...['allOf', 'not', 'if', 'dependencies', 'dependentSchemas', 'unevaluatedProperties', 'unevaluatedItems'],
  ...['prefixItems', '$dynamicRef', '$recursiveRef'],
];
const ANNOTATIONS = ['title', 'description'];

function cannotFollow(what: string, at: string): never {
  throw new TypeError(`cologne: onlyIn cannot follow ${what} at ${at} of the contract`);
}

const patternAt = (source: string, at: string) =>
  attempt(() => new RegExp(source, 'u')) ?? cannotFollow(`the pattern ${JSON.stringify(source)}`, at);

function nameTest(from: unknown, at: string): Schema['takesName'] {
  if (!isObject(from)) return () => true;
  const names = 'const' in from ? [from.const] : Array.isArray(from.enum) ? [...from.enum] : undefined;
  const pattern = isString(from.pattern) ? patternAt(from.pattern, at) : undefined;
  return (name) => (names?.includes(name) ?? true) && (pattern?.test(name) ?? true);
}

function target(root: object, ref: unknown, at: string): unknown {
  const keys =
    isString(ref) && /^#(\/|$)/.test(ref)
      ? attempt(() => decodeURIComponent(ref).split('/').slice(1))
      : undefined;
  const found = keys?.reduce<unknown>((holder, escaped) => {
    const key = escaped.replaceAll('~1', '/').replaceAll('~0', '~');
    return isObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
  }, root);
  return found ?? cannotFollow(`the $ref ${JSON.stringify(ref)}, which leads to no place in this file,`, at);
}

/** Reads a whole contract, so that what cannot be followed is refused at once. */
export function readSchema(root: object): Schema {
  const known = new Map<unknown, Schema>();

  function read(given: unknown, at: string): Schema {
    const earlier = known.get(given);
    if (earlier) return earlier;
    const json = typeof given === 'boolean' ? {} : given;
    if (!isObject(json) || Array.isArray(json)) return cannotFollow('a value that is no schema', at);
    for (const keyword of UNFOLLOWED) if (keyword in json) cannotFollow(`"${keyword}"`, at);
    if (isObject(json.propertyNames) && Object.keys(json.propertyNames).some((key) => key !== 'type'))
      cannotFollow('"propertyNames"', at);

    const schema: Schema = {
      isForbidden: given === false,
      isOpen: given !== false && Object.keys(json).every((key) => ANNOTATIONS.includes(key)),
      takesName: nameTest((json.properties as { _from?: unknown } | undefined)?._from, at),
      title: isString(json.title) ? json.title : undefined,
      properties: new Map(),
      patterns: [],
      others: undefined,
      items: undefined,
      choices: [],
    };
    // A `$ref` may lead back here.
    known.set(given, schema);
    const membersOf = (keyword: string) =>
      Object.entries(json[keyword] ?? {}).map(([key, member]) => ({
        key,
        schema: read(member, `${at}/${keyword}/${key}`),
      }));
    const partAt = (keyword: string) => (json[keyword] ? read(json[keyword], `${at}/${keyword}`) : undefined);

    for (const member of membersOf('properties')) schema.properties.set(member.key, member.schema);
    schema.patterns = membersOf('patternProperties').map((member) => ({
      keys: patternAt(member.key, at),
      schema: member.schema,
    }));
    schema.others = partAt('additionalProperties');
    schema.items = partAt('items');
    schema.choices = [...membersOf('anyOf'), ...membersOf('oneOf')].map((member) => member.schema);
    if ('$ref' in json) schema.choices.push(read(target(root, json.$ref, at), `${json.$ref}`));
    // A key would have to pass both, and the choices are read as more ways to pass.
    if ('additionalProperties' in json && schema.choices.length > 0)
      cannotFollow('"additionalProperties" beside a choice or a $ref', at);
    return schema;
  }

  return read(root, '#');
}

/** The schemas and all their choices, as far as they are `wanted`. */
export function withChoices(schemas: Schema[], wanted: (schema: Schema) => boolean = () => true): Schema[] {
  const all = new Set(schemas.filter(wanted));
  // A Set's iterator also reaches what is added meanwhile.
  for (const schema of all) for (const choice of schema.choices) if (wanted(choice)) all.add(choice);
  return [...all];
}
