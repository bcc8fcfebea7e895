import { expect, test } from 'vitest';
import { run } from '../../support/index.js';
import { cli, line, record, report, startCli } from './support.js';

test("the demo's output is valid", async () => {
  const demo = await run(process.execPath, ['examples/app.cjs']);
  const records = demo.stderr.trimEnd().split('\n').length;
  expect(records).toBeGreaterThan(1);
  expect(await cli(['validate'], { input: demo.stderr })).toMatchObject({
    code: 0,
    stdout: `Valid: ${records} records.\n`,
    stderr: '',
  });
});

test('an error gives the file, the line, the field, what is there and what should be', async () => {
  const files = { 'a.log': `${line()}\n${line({ message: 5, _from: undefined })}`, 'b.log': line() };
  expect(await cli(['validate', 'a.log', 'b.log', '-'], { files, input: '[1]\n' })).toMatchObject({
    code: 1,
    stdout: `a.log:3: _from: found nothing, expected a string
a.log:3: message: found the number 5, expected a string
<stdin>:1: found an array of 1 item, expected a record, which is an object
Failed: 4 records in 3 files, 2 invalid.
`,
  });
});

test('JSON-4: keys in any order and unknown fields are accepted', async () => {
  const reversed = Object.fromEntries(Object.entries(record({ _id: 1, extra: { a: [] } })).reverse());
  expect(await report({ a: JSON.stringify(reversed) })).toMatchObject({
    code: 0,
    valid: true,
    records: 1,
    errors: [],
  });
});

test('JSON-2: a repeated key is an error, at any depth and however it is spelt', async () => {
  const withFields = (text) => line().replace('}', `,${text}}`);
  const { errors } = await report({
    a: [
      '"message":"again"',
      '"list":[0,{"a":1, "\\u0061" :2}]',
      '"text":"\\"a\\":1, \\"a\\":1 :","x":{"a":1},"y":{"a":1},"__proto__":1',
    ]
      .map(withFields)
      .join(''),
  });
  expect(errors).toMatchObject([
    { line: 1, field: 'message', found: 'this key more than once' },
    { line: 2, field: 'list[1].a' },
  ]);
});

test('VER-1: older formats fail and point to convert; a newer one fails too', async () => {
  const { errors } = await report({
    a: [
      line({ _cologneLog: '1.0.0', _timestamp: 1453355436505.12 }),
      '{"_cobaltLog":true,"_timestamp":1453355436505}\n',
      '{"level":30,"time":1453355436505,"msg":"hi"}\n',
      line().replace(/"(\d{19})"/, '$1'),
      line().replace(/"(\d{19})"/, '$1n'),
      line().replace(/(\d{19})/, '$1n'),
      line({ _cologneLog: '3.0.0' }),
    ].join(''),
  });
  expect(errors.map((error) => error.message.includes('cologne convert'))).toEqual([
    ...Array(6).fill(true),
    false,
  ]);
});

test("--schema adds a team's rules, from files as Windows saves them", async () => {
  const files = {
    'one.json': '\ufeff{ "required": ["requestId"] }',
    'two.json': Buffer.from('\ufeff{ "properties": { "to": { "format": "email" } } }', 'utf16le'),
  };
  const input = line({ to: 'x' }) + line({ requestId: 1 });
  const { code, stdout } = await cli(['validate', '--schema', 'one.json', '--schema', 'two.json'], {
    files,
    input,
  });
  expect([code, stdout]).toEqual([
    1,
    `<stdin>:1: requestId: found nothing, expected a value
<stdin>:1: to: found "x", expected a value in the format email
Failed: 2 records, 1 invalid.
`,
  ]);
});

test.for([
  [undefined, 'no such file'],
  ['{ "type": ', 'JSON'],
  ['[]', 'JSON object'],
  ['{ "requierd": [] }', 'unknown keyword: "requierd"'],
])('a schema that cannot be used exits with 2: %s', async ([content, words]) => {
  const files = content ? { 's.json': content } : {};
  const { code, stderr } = await cli(['validate', '--schema', 's.json'], { files, input: line() });
  expect([code, stderr]).toEqual([2, expect.stringMatching(`--schema s.json: .*${words}`)]);
});

test('an unreadable file exits with 2, and the others are still checked', async () => {
  expect(await cli(['validate', 'gone', '.', 'a'], { files: { a: line() } })).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(
      /^gone: cannot be read: no such file.*\n\.: cannot be read: .*directory\nFailed: 1 record/,
    ),
  });
});

test('a file without records fails, unless that is allowed', async () => {
  const files = { a: '', b: '\n \n', c: '[]', d: 'banner\n', e: line() };
  expect(await report(files, ['--skip-non-json'])).toMatchObject({ code: 1, empty: 4, invalid: 0 });
  expect(await report(files, ['--skip-non-json', '--allow-empty'])).toMatchObject({ code: 0, errors: [] });
});

test('--skip-non-json skips other output, and never a damaged record', async () => {
  const noise = `> app@1.0.0 start\n[INFO] up\n${line()}{ a: 1 }\n{\n  a: 1,\n  b: {\n  }\n}\n42\n${line()}`;
  expect(await report({ noise })).toMatchObject({ code: 1, records: 7, invalid: 5 });
  expect(await report({ noise }, ['--skip-non-json'])).toMatchObject({ code: 0, records: 2, skipped: 5 });
  const damaged = `web_1 | ${line()}${line().slice(0, 20)}${line()}{\n  "_timestamp": "1",\n  oops\n}\n{"_t`;
  expect(await report({ damaged }, ['--skip-non-json'])).toMatchObject({
    records: 5,
    invalid: 3,
    skipped: 0,
  });
});

test('the cap limits what is listed, not what is counted', async () => {
  const files = { a: line({ message: 1, _from: 1 }).repeat(40) };
  for (const [args, listed] of [
    [[], 50],
    [['--max-errors=3'], 3],
    [['--max-errors=0'], 0],
    [['--max-errors=80'], 80],
    [['--max-errors=all'], 80],
  ]) {
    const { errors, ...summary } = await report(files, args);
    expect(errors).toHaveLength(listed);
    expect(summary).toMatchObject({ code: 1, invalid: 40, truncated: listed < 80 });
  }
});

test("no format lets a user's text start a line or a workflow command", async () => {
  const name = 'a,b:c%0A\n::stop.log';
  const files = { [name]: line({ _level: '%0A\r\n::warning::x\x1b\x9b' }) };
  const outputs = {};
  for (const format of ['github', 'text', 'json']) {
    outputs[format] = (await cli(['validate', '--format', format, name], { files })).stdout;
    expect(outputs[format]).not.toMatch(/[\r\x1b\x9b]|\n::/);
  }
  expect(outputs.github.split('\n')[0]).toBe(
    '::error file=a%2Cb%3Ac%250A\\n%3A%3Astop.log,line=1,title=cologne validate::a,b:c%250A\\n::stop.log:1: ' +
      '_level: found "%250A\\r\\n::warning::x\\u001b\\u009b", expected one of 0, 1, 2, 3, 4, 5, 6, 7',
  );
  expect(JSON.parse(outputs.json).errors[0].file).toBe(name);
});

test('the verdict stands when nobody reads the report', async () => {
  const { child, done } = startCli(['validate', '--max-errors=all'], {
    input: line({ message: 1 }).repeat(5000),
  });
  child.stdout.destroy();
  expect(await done).toMatchObject({ code: 1, stderr: '' });
});
