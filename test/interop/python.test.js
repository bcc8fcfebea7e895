import { expect, test } from 'vitest';
import { succeed } from '../support/packed.js';

test("JSON-5: Python's jsonschema gives each line of the cases the same verdict", async () => {
  const program = `import json, jsonschema
judge = jsonschema.Draft202012Validator(json.load(open('schema/log.schema.json')))
def verdict(line):
    try: return 'valid' if judge.is_valid(json.loads(line)) else 'invalid'
    except ValueError: return 'invalid'
cases = json.load(open('spec/cases/lines.json', encoding='utf8'))
print(json.dumps({kind: sorted({verdict(line) for line in cases[kind].values()}) for kind in cases}))`;
  expect(JSON.parse(await succeed('/usr/bin/python3', ['-c', program]))).toEqual({
    valid: ['valid'],
    invalid: ['invalid'],
  });
});
