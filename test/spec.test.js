import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { blocksOf, typeCheckExamples } from './support/docs.js';
import { fieldsOf, matchesSchema, root, run, schema, scratch, setup } from './support/index.js';

const read = (file) => readFileSync(join(root, file), 'utf8');
const pages = ['spec/process-logging.md', 'spec/log-object.md'];
const rules = pages.flatMap((page) =>
  [...read(page).matchAll(/^- \*\*([A-Z]+-\d+)\*\* (.*(?:\n {2}.*)*)/gm)].map(([, id, text]) => ({
    id,
    text,
  })),
);
const examples = pages.flatMap(blocksOf).filter(({ language }) => language === 'json');

test('every rule has an id of its own and an RFC 2119 word', () => {
  expect(rules.length).toBeGreaterThan(50);
  expect(new Set(rules.map(({ id }) => id)).size).toBe(rules.length);
  expect(rules.filter(({ text }) => !/MUST|SHOULD|MAY/.test(text))).toEqual([]);
});

test('no MUST stands outside a rule', () => {
  const count = (text) => text.match(/MUST/g)?.length ?? 0;
  const bodies = pages.map((page) => read(page).slice(read(page).indexOf('\n## ')));
  expect(count(bodies.join())).toBe(count(rules.map(({ text }) => text).join()));
});

test('every MUST is named in the title of a test', () => {
  const filesIn = (folder) =>
    readdirSync(join(root, folder), { withFileTypes: true })
      .filter(({ name }) => name !== 'node_modules')
      .flatMap((entry) =>
        entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
      );
  const titles = filesIn('test')
    .filter((file) => file.endsWith('.test.js'))
    .flatMap((file) => [...read(file).matchAll(/(?:\btest|\bdescribe|\))\(\s*(['"`])(.*?)\1/g)])
    .map((match) => match[2]);
  const named = new Set(titles.join(' ').match(/[A-Z]+-\d+/g));
  expect(rules.filter(({ id, text }) => text.includes('MUST') && !named.has(id)).map(({ id }) => id)).toEqual(
    [],
  );
});

test('the examples of the spec validate', () => {
  expect(examples.length).toBeGreaterThan(1);
  expect(examples.filter(({ code }) => !matchesSchema(JSON.parse(code)))).toEqual([]);
});

test('LIB-7, LIB-8: the lines to paste hold without a provider and over a stub, and find a late one', () => {
  const { code } = blocksOf(pages[0]).find(({ language }) => language === 'js');
  const { provider, records } = setup();
  const host = {};
  const log = runInNewContext(`${code}; log`, host);
  host.process = {
    logging() {
      throw new Error('not supported');
    },
  };
  expect(log()).toBeUndefined();
  host.process.logging = provider;
  log()('late');
  expect(records).toMatchObject([{ _from: 'mylib', message: 'late' }]);
});

test('the types to paste pass the strict type checker', async () => {
  expect(await typeCheckExamples([pages[0]])).toMatchObject({
    examples: [expect.any(String)],
    code: 0,
    stdout: '',
  });
});

const calls = [...read(pages[0]).matchAll(/^\| `(log[(.].*?)` *\| `(.*?)` *\|(.*)\|$/gm)];

test('the calls in the tables of the protocol give the messages and fields beside them', () => {
  expect(calls.length).toBeGreaterThan(20);
  for (const [, call, message, fields] of calls) {
    const { log, records } = setup();
    new Function('log', call)(log);
    expect([call, records[0].message, Object.keys(fieldsOf(records[0])).sort()]).toEqual([
      call,
      message,
      (fields.match(/[\w-]+/g) ?? []).sort(),
    ]);
  }
});

test.for(schema.required)('REC-1: the schema refuses a record without %s', (key) => {
  const { [key]: _, ...record } = JSON.parse(examples[0].code);
  expect(matchesSchema(record)).toBe(false);
});

test.for([
  { _levelString: 'error' },
  { _level: 8 },
  { _timestamp: 1453355436505 },
  { _timestamp: '12n' },
  { _cologneLog: '1.0.0' },
  { message: 1 },
  { _indentLevel: -1 },
  { _sequence: { id: 'a' } },
])('REC-2, JSON-1: the schema refuses %j', (change) => {
  expect(matchesSchema({ ...JSON.parse(examples[0].code), ...change })).toBe(false);
});

test('JSON-5: the schema tells the valid lines of the cases from the invalid ones', () => {
  const { valid, invalid } = JSON.parse(read('spec/cases/lines.json'));
  const passes = (line) => line.endsWith('}') && matchesSchema(JSON.parse(line));
  expect([
    Object.values(valid).filter((line) => !passes(line)),
    Object.values(invalid).filter(passes),
  ]).toEqual([[], []]);
});

test('each case of the spec belongs to a rule', () => {
  expect(rules.map(({ id }) => id)).toEqual(
    expect.arrayContaining(Object.keys(JSON.parse(read('spec/cases/calls.json')))),
  );
});

test('the generated files are current, and a change to the schema makes them stale', async () => {
  const cwd = scratch();
  for (const name of ['schema', 'src/generated', 'package.json'])
    cpSync(join(root, name), join(cwd, name), { recursive: true });
  symlinkSync(join(root, 'scripts'), join(cwd, 'scripts'));
  const check = () => run(process.execPath, ['scripts/generate.js', '--check'], { cwd });
  expect(await check()).toMatchObject({ code: 0, stderr: '' });

  const changed = { ...schema, properties: { ...schema.properties, _host: { type: 'string' } } };
  writeFileSync(join(cwd, 'schema/log.schema.json'), JSON.stringify(changed));
  expect(await check()).toMatchObject({ code: 1, stderr: expect.stringContaining('log-json.ts is stale') });
});
