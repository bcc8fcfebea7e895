import { isReserved } from '../../record/header.js';
import type { Guard, Listing, RedactRule } from '../../record/redaction.js';
import { isPlain } from '../../support/kinds.js';
import { check } from '../../support/options.js';
import { detached } from '../../support/strings.js';
import { readSchema, type Schema, withChoices } from './schema.js';

/** Keys and names may be data, and then there is no end of new ones. */
const MAX_REPORTS = 1000;
const MAX_SHOWN_PATH = 200;

/** Cologne's own keys, which no contract has to list. */
const isOwnKey = (key: string) => isReserved(key) || key === '_template' || key === '…';

/** What shows of a field `error` that the contract does not describe, if it is no real Error. */
const ERROR_JSON = {
  properties: {
    name: { type: 'string' },
    message: { type: 'string' },
    stack: { type: 'string' },
    code: { type: 'string' },
    cause: { $ref: '#' },
    errors: { items: { $ref: '#' } },
  },
};

const schemasAt = (schema: Schema, key: string): Schema[] => {
  const named = schema.properties.get(key);
  const matched = schema.patterns.filter(({ keys }) => keys.test(key)).map((pattern) => pattern.schema);
  if (named?.isForbidden || matched.some(({ isForbidden }) => isForbidden)) return [];
  return named ? [named] : matched.length > 0 ? matched : schema.others ? [schema.others] : [];
};

type FirstSight = (path: string) => Error | undefined;

/** `path` leads to this place, and ends with a dot unless it is the top. */
function listingOf(given: Schema[], path: string, firstSight: FirstSight): Listing | undefined {
  const schemas = withChoices(given);
  return schemas.some(({ isOpen }) => isOpen) ? undefined : closedListing(schemas, path, firstSight);
}

function closedListing(schemas: Schema[], path: string, firstSight: FirstSight): Listing {
  return {
    showsErrors: false,
    hasFields: schemas.some(({ properties, patterns }) => properties.size + patterns.length > 0),
    field(key) {
      const below = schemas.flatMap((schema) => schemasAt(schema, key));
      const step = schemas.some(({ properties }) => properties.has(key)) ? key : '*';
      return below.length > 0 ? listingOf(below, `${path}${step}.`, firstSight) : 'unlisted';
    },
    items: () =>
      listingOf(
        schemas.flatMap(({ items }) => items ?? []),
        `${path.slice(0, -1)}[].`,
        firstSight,
      ),
    firstSight: (key) => firstSight(path + key),
  };
}

/** The top of a record: the contract's fields for its name, Cologne's own keys, and an error. */
function topListing(schemas: Schema[], anyError: Schema, firstSight: FirstSight): Listing {
  const listing = closedListing(schemas, '', firstSight);
  const describesError = withChoices(schemas.flatMap((schema) => schemasAt(schema, 'error'))).some(
    ({ isOpen, properties, patterns, others, items }) =>
      isOpen || properties.size + patterns.length > 0 || others || items,
  );
  return {
    ...listing,
    hasFields: true,
    // An Error stands here when it fills a printf letter.
    showsErrors: true,
    field(key) {
      if (key === 'error' && !describesError)
        return { ...closedListing([anyError], 'error.', firstSight), showsErrors: true };
      return isOwnKey(key) ? closedListing([], `${key}.`, firstSight) : listing.field(key);
    },
    // The header of a record that was built elsewhere passes here on its way, under keys such as `_level_`.
    firstSight: (key) => (key.startsWith('_') && isReserved(key.slice(0, -1)) ? undefined : firstSight(key)),
  };
}

/**
 * A rule for `redact` that hides the value of every field that a contract does not list, at any depth and before the
 * message is filled in. A name that the contract lacks shows only its message and its error. The first sight of each
 * hidden field goes to `onError`, or else to stderr, without its value. Throws at a schema that it cannot follow.
 *
 * @param contract The parsed JSON of a file that `cologne infer` wrote, or a JSON Schema like it.
 */
export function onlyIn(contract: object): RedactRule {
  check('the contract of onlyIn', contract, {
    test: (value) =>
      isPlain(value) && ['properties', 'anyOf', 'oneOf', '$ref'].some((keyword) => keyword in value),
    accepts: 'the parsed JSON of a contract, which has "anyOf" or "properties"',
  });
  const root = readSchema(contract);
  const anyError = readSchema(ERROR_JSON);
  const reported = new Set<string>();

  const firstSightIn = (name: string) => (path: string) => {
    const field = detached(path.slice(0, MAX_SHOWN_PATH));
    const words = `cologne: onlyIn hid the field ${JSON.stringify(field)} of ${JSON.stringify(name)}, which the contract does not list`;
    if (reported.has(words) || reported.size >= MAX_REPORTS) return undefined;
    reported.add(words);
    return new Error(reported.size < MAX_REPORTS ? words : `${words}; no more are reported`);
  };

  const guard: Guard = {
    listingFor(name) {
      const schemas = withChoices([root], (schema) => schema.takesName(name));
      const chosen = schemas.findLast(({ choices }) => choices.length === 0);
      // Names that hold ids have one title, and so one report.
      const title = chosen?.properties.has('_from') && chosen !== root ? chosen.title : undefined;
      return topListing(chosen ? schemas : [], anyError, firstSightIn(title ?? detached(name)));
    },
  };
  return guard as unknown as RedactRule;
}
