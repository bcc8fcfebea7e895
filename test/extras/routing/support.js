import { Formatters } from 'cologne';
import { expect } from 'vitest';
import { matchesSchema, setup } from '../../support/index.js';

function freeze(value) {
  if (typeof value === 'object' && value)
    for (const inner of Object.values(Object.freeze(value))) freeze(inner);
}

/** A provider whose records are frozen, and then go through `wrapper(sink)`. `seen` is what comes out. */
export function routed(wrapper) {
  const seen = [];
  const logger = wrapper((record) => void seen.push(record));
  const context = setup({ loggers: [{ log: freeze }, logger] });
  return { ...context, logger, seen, messages: () => seen.map((record) => record.message) };
}

/** Checks the record itself, since the JSON formatter would mend what is wrong with it. */
export function expectValid(record) {
  expect(typeof record._timestamp).toBe('bigint');
  const json = { ...record, _timestamp: `${record._timestamp}` };
  expect(matchesSchema(json), JSON.stringify(matchesSchema.errors)).toBe(true);
  expect(JSON.parse(new Formatters.Json().format(record))).toEqual(json);
}
