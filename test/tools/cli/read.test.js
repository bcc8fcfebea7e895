import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLines } from '../../support/index.js';
import { cli, line, record, report, sees, startCli } from './support.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const placesOf = ({ errors }) => errors.map(({ file, line, column }) => [file, line, column].join(':'));

// Enough of them for chunks to end inside characters, strings and records.
const records = fc
  .sample(fc.tuple(fc.string({ unit: 'binary' }), fc.jsonValue({ maxDepth: 2 })), { seed: 7, numRuns: 1500 })
  .map(([text, data]) => JSON.parse(line({ message: `é😀\ufffd${text}`, data })));
const lines = records.map((each) => `${JSON.stringify(each)}\n`).join('');
const indented = records.map((each) => JSON.stringify(each, null, 2)).join('\n');

test.for(
  Object.entries({
    plain: lines,
    'with a byte-order mark': `\ufeff${lines}`,
    'joined from files with marks': lines.replace(/(^|\n)\{/g, '$1\ufeff{'),
    'as UTF-16 from PowerShell': utf16(`\ufeff${lines.replaceAll('\n', '\r\n')}`),
    'as big-endian UTF-16 without a mark': utf16(lines).swap16(),
    'with blank lines and no final one': `\n \n${lines.replaceAll('\n', '\r\n\t\r\n').trimEnd()}`,
    'with bare carriage returns': lines.replaceAll('\n', '\r'),
    'as gzip in two members': Buffer.concat([
      gzipSync(Buffer.from(lines).subarray(0, 999)),
      gzipSync(Buffer.from(lines).subarray(999)),
    ]),
    'as gzip of UTF-16': gzipSync(utf16(`\ufeff${lines}`)),
    'as an array on one line': JSON.stringify(records),
    'as an indented array': `${JSON.stringify(records, null, '\t').replaceAll('\n', '\r\n')}\r\n`,
    'as indented objects': indented,
  }),
)('the same records are read %s', async ([, content]) => {
  const { stdout, stderr, code } = await cli(['convert', '--max-size=20000', 'log'], {
    files: { log: content },
  });
  expect([code, stderr]).toEqual([0, '']);
  expect(parseLines(stdout)).toEqual(records);
});

test('places are those of the file, in every layout', async () => {
  const three = [record(), record({ message: 1 }), record()];
  const result = await report({
    array: JSON.stringify(three, null, 2),
    flat: JSON.stringify(three),
    objects: three.map((each) => JSON.stringify(each, null, 2)).join('\n\n'),
    late: `${lines}\n${line({ message: 1 })}`,
  });
  expect(placesOf(result)).toEqual([
    'array:10:3',
    `flat:1:${line().length + 2}`,
    'objects:10:',
    'late:1502:',
  ]);
});

test('JSON-3: a last line is reported as cut off, wherever the cut falls', async () => {
  const whole = Buffer.from(line({ message: 'é😀\n\x01', n: -1.5e-9, list: [true, {}, null] }));
  const cuts = Array.from({ length: whole.length - 2 }, (_, index) => whole.subarray(0, index + 1));
  const files = Object.fromEntries(cuts.map((cut, index) => [`f${index}`, Buffer.concat([whole, cut])]));
  const { errors } = await report(files, ['--max-errors=all', '--skip-non-json']);
  expect(errors).toMatchObject(cuts.map(() => ({ line: 2, found: 'a record that is cut off' })));
});

test('JSON-3: a line that is cut off takes no other record with it', async () => {
  const whole = line({ list: [1, { a: 2 }] });
  const cuts = Array.from(
    { length: whole.length - 2 },
    (_, index) => `${whole.slice(0, index + 1)}\n${whole}`,
  );
  const result = await report({ a: cuts.join('') }, ['--max-errors=all']);
  expect(result.records).toBe(cuts.length * 2);
  expect(result.errors.map((error) => error.line)).toEqual(cuts.map((_, index) => index * 2 + 1));
});

test('JSON-3: an undecodable byte is reported with its place, and the rest is read', async () => {
  const result = await report({
    latin: Buffer.from(line() + line({ message: 'café' }) + line(), 'latin1'),
    indented: Buffer.from(JSON.stringify(record({ message: 'é' }), null, 2), 'latin1'),
    half: utf16(`\ufeff${line().replace('hello', '\ud83d')}`),
  });
  const column = line().indexOf('hello') + 1;
  expect(placesOf(result)).toEqual([`latin:2:${column + 3}`, 'indented:7:15', `half:1:${column}`]);
  expect(result.errors[0].found).toBe('the undecodable byte \\xE9');
  expect(result).toMatchObject({ records: 5, invalid: 3 });
});

test('a broken array or indented object is one error, at its place', async () => {
  const array = JSON.stringify([record(), record({ data: [{}] }), record()], null, 2);
  const result = await report({
    typo: array.replace('"data":', '"data"'),
    unclosed: array.slice(0, -1),
    cut: array.slice(0, -40),
    comma: array.replace(/\n\]$/, ',\n]'),
    joined: array.replace('},\n  {', '}\n  {'),
    object: `${JSON.stringify(record({ data: [{}] }), null, 2).replace('6,', 'NaN,')}\n${line()}`,
    two: line().trim() + line(),
  });
  expect(placesOf(result)).toEqual([
    'typo:17:12',
    'unclosed:29:1',
    'cut:21:3',
    'comma:29:1',
    'joined:10:3',
    'object:5:13',
    `two:1:${line().length}`,
  ]);
});

test('a line is taken for JSON exactly where JSON.parse takes it', async () => {
  const pieces = fc.constantFrom(
    ...'{}[],:" \\'.split(''),
    '"a"',
    '"a":',
    '1',
    '-0.5e3 ',
    '01',
    'null',
    '\\u00e9',
  );
  const values = fc
    .sample(fc.array(pieces, { maxLength: 5 }), { seed: 3, numRuns: 3000 })
    .map((each) => each.join(''));
  const parses = (text) => {
    try {
      return JSON.parse(text) !== undefined;
    } catch {
      return false;
    }
  };
  // The bigint keeps JSON.parse out, so the command's own scanner decides.
  const input = values.map(
    (value, id) => `{"_timestamp":1n,"_cologneLog":"2.0.0","id":${id},"v":${value}}\n`,
  );
  const { stdout, stderr } = await cli(['convert', '--max-errors=all'], { input: input.join('') });
  // A line that is reported may still begin with a whole record, which is kept.
  const taken = parseLines(stdout).filter(({ id }) => !stderr.includes(`<stdin>:${id + 1}:`));
  const expected = values.flatMap((value, id) =>
    parses(`{"v":${value}}`) ? [[id, JSON.parse(`{"v":${value}}`).v]] : [],
  );
  expect(expected.length).toBeGreaterThan(50);
  expect(taken.map(({ id, v }) => [id, v])).toEqual(expected);
});

test('a gzip file that is cut off gives its records, and fails with the place', async () => {
  const whole = gzipSync(lines);
  const files = { 'a.gz': whole.subarray(0, whole.length >> 1) };
  const { code, stdout, stderr } = await cli(['convert', 'a.gz'], { files });
  const read = parseLines(stdout);
  expect(read.length).toBeGreaterThan(600);
  expect(read).toEqual(records.slice(0, read.length));
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining(`a.gz:${read.length + 1}: cannot be read: the gzip data`),
  ]);
});

test('a gzip file with anything after its end does not pass, unless that is padding', async () => {
  const after = (tail) => ({ a: Buffer.concat([gzipSync(line()), Buffer.from(tail)]) });
  expect(await report(after(line()))).toMatchObject({ code: 2 });
  expect(await report(after(Buffer.alloc(20_000)))).toMatchObject({ code: 0, records: 1 });
  expect(await report(after(`\0${line()}`))).toMatchObject({ code: 2 });
});

test('what cannot be read is refused by name', async () => {
  const { code, errors } = await report({
    a: Buffer.from('28b52ffd00', 'hex'),
    b: Buffer.from('fffe00007b000000', 'hex'),
  });
  expect([code, ...errors.map((error) => error.found)]).toEqual([
    2,
    'it is compressed with zstd; unpack it, or use gzip',
    'it is UTF-32; save it as UTF-8',
  ]);
});

test('a line past the limit is refused before it ends, and the next is read', async () => {
  const { child, done } = startCli(['validate'], { input: null });
  child.stdin.write(`${line()}{"message":"${'x'.repeat(10_000_000)}`);
  await sees(child.stdout, '<stdin>:2: found a line or record of more than 10,000,000 characters');
  child.stdin.end(`${'x'.repeat(200_000)}"}\n${line({ message: 1 })}`);
  expect((await done).stdout).toMatch(/\n<stdin>:3: message.*\nFailed: 3 records, 2 invalid/);
});

test('--max-size is exact', async () => {
  const files = { a: line() + line({ message: 'hello!' }) + line() };
  expect(placesOf(await report(files, [`--max-size=${line().length - 1}`]))).toEqual(['a:2:']);
});

test('deep nesting stops no command', async () => {
  const input =
    line().replace('}', `,"deep":${'['.repeat(100_000)}${']'.repeat(100_000)}}`) + line({ message: 'last' });
  expect((await cli(['validate'], { input })).stdout).toBe('Valid: 2 records.\n');
  for (const command of ['pretty', 'convert'])
    expect((await cli([command], { input })).stdout).toContain('last');
});

test('what follows an array on a line that is too long is reported once', async () => {
  const a = `[${line().trim()}]${line({ message: 'x'.repeat(200_000) })}${line()}`;
  expect(await report({ a }, ['--max-size=1000'])).toMatchObject({ records: 3, invalid: 1 });
});

test('a rotated folder is read oldest first', async () => {
  const names = [
    ['a.log.10.gz', 'a.log.2.gz', 'a.log.1', 'a.log'],
    ['b.2026-01-30.000009.log.gz', 'b.2026-01-31.000010.log', 'b.log'],
    ['c.log-20251231.gz', 'c.log-20260101', 'c.log'],
    ['d__2026-01-31_00-00-00.log', 'd.log'],
    ['e-1.log.1', 'e-1.log', 'e-2.log.20260131-100000', 'e-2.log'],
  ].flat();
  const files = Object.fromEntries(names.map((name) => [`logs/${name}`, line({ name })]));
  const { stdout } = await cli(['convert', 'logs'], { files });
  expect(parseLines(stdout).map(({ name }) => name)).toEqual(names);
});

test('damage in an array on one line costs one record, however long the rest is', async () => {
  const a = JSON.stringify(records).replace('"_from":"', '"_from":');
  expect(await report({ a }, ['--max-size=20000'])).toMatchObject({ records: records.length, invalid: 1 });
});

test('a record that is a field of a broken record is not taken for one of the log', async () => {
  const input = line({ inner: record({ message: 'inner' }), n: 1 }).replace('"hello"', 'hello');
  expect(await cli(['convert'], { input })).toMatchObject({ code: 1, stdout: '' });
});
