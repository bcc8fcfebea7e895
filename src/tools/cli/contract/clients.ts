import type { Shape } from './shapes.js';

// A client chooses the keys of headers and query strings, so no run of the tests can show them all.

const ALWAYS = /headers$|(^|\.)(qs|search_?params)$|query_?(string|params|(string_?)?parameters)$/i;
const BESIDE_A_QUERY_STRING = ['headers', 'url', 'originalUrl', 'path'];
const IN_A_DATABASE_QUERY = ['sql', 'text'];

/** Whether a value may come from a query string, whose parsers give strings and lists of them. */
const isText = ({ types, items }: Shape): boolean =>
  [...types.keys()].every((type) => ['string', 'mark', 'array'].includes(type)) && (!items || isText(items));

/** Whether the object under `key` holds headers or a query string. `siblings` has the keys beside it. */
export function hasClientsKeys(key: string, shapes: Shape[], siblings: Map<string, unknown>): boolean {
  if (ALWAYS.test(key)) return true;
  if (!/(^|\.)query$/.test(key)) return false;
  return (
    BESIDE_A_QUERY_STRING.some((sibling) => siblings.has(sibling)) ||
    shapes.every(({ fields }) =>
      [...fields].every(([name, shape]) => !IN_A_DATABASE_QUERY.includes(name) && isText(shape)),
    )
  );
}
