// The JSON of a child's or a context's fields is kept between records. A line must still say what its record does.
import { Formatters } from 'cologne';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldsOf, setup } from '../support/index.js';

const json = new Formatters.Json();
const plainly = (record) => JSON.stringify(fieldsOf(record));
const written = (record) => plainly(JSON.parse(json.format(record)));

const key = fc.constantFrom('a', 'b', 'c', '7', 'message', '__proto__', 'q"\n');
const scalar = fc.constantFrom('x', 'y"\n', '', 1, 2500, true, null);
const value = fc.oneof({ weight: 9, arbitrary: scalar }, { weight: 1, arbitrary: fc.array(scalar) });
const fields = fc.array(fc.tuple(key, value), { maxLength: 4 }).map(Object.fromEntries);
const change = fc.oneof(
  fc.constant(() => {}),
  key.map((name) => (record) => name === 'message' || delete record[name]),
  fc.tuple(fc.constantFrom('a', 'b', 'c'), scalar).map(([name, to]) => (record) => {
    if (Array.isArray(record[name])) record[name].push(to);
    else record[name] = to;
  }),
);
const calls = fc.array(fc.tuple(fields, change), { minLength: 12, maxLength: 12 });

test('whatever overrides or changes bound fields, the line agrees with the record', () => {
  const property = fc.property(fields, fields, fields, calls, (configured, context, own, steps) => {
    const { provider, log, records } = setup({ fields: configured });
    const child = log.child(own);
    provider.withContext(context, () => {
      for (const logger of [child, log]) {
        for (const [given, edit] of steps) {
          logger('x', given);
          edit(records.at(-1));
          for (const record of [records.at(-1), records[0]]) expect(written(record)).toBe(plainly(record));
        }
      }
    });
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('a redaction configured later reaches a child that has logged often', () => {
  const { provider, log, records } = setup();
  const child = log.child({ user: 'ann', token: 'abc123' });
  const lines = () => Array.from({ length: 10 }, () => child('x') ?? json.format(records.at(-1)));
  expect(lines().filter((line) => line.includes('abc123'))).toHaveLength(10);
  provider.configure({ redact: ['token'] });
  for (const line of lines()) expect(line).toMatch(/"user":"ann","token":"\[redacted\]"}$/i);
});
