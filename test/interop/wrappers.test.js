import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TIME, WRAPPERS, wrapped } from '../fixtures/wrappers.js';
import { parseLines } from '../support/index.js';
import { cli, line, record, report } from '../tools/cli/support.js';

const records = [
  record({ message: 'é😀 "quoted", | {"a": \\' }),
  record({ _level: 3, _levelString: 'error', text: 'x y'.repeat(100) }),
];
const lines = records.map((each) => JSON.stringify(each));
const each = (wrap) => (texts) => texts.map((text) => `${wrap(text)}\n`).join('');
const enveloped = (wrap) => each((text) => JSON.stringify(wrap(text)));

test.for(WRAPPERS.map((wrapper, index) => [index, wrapper.name, wrapper]))(
  'wrapper %i, %s, gives what the clean file does',
  async ([, name, wrapper]) => {
    const wrap = (texts) => wrapped(wrapper, texts);
    const [first, second] = lines;
    const pretty = ['pretty', '--format={{message}}'];
    const [converted, shown, checked] = await Promise.all([
      cli(['convert'], { input: wrap(lines) }),
      cli(pretty, { input: wrap([first, 'TypeError: boom', '    at main', second]) }),
      cli(['validate'], { input: wrap(lines) }),
    ]);
    expect(converted).toMatchObject({
      code: 0,
      stdout: `${first}\n${second}\n`,
      stderr: `Unwrapped: ${name}.\n`,
    });
    expect(shown).toMatchObject({
      code: 0,
      stdout: `${records[0].message}\nTypeError: boom\n    at main\nhello\n`,
    });
    expect(checked.stdout).toBe(`Valid: 2 records. Unwrapped: ${name}.\n`);
  },
);

test('the pieces of two streams may alternate, and a last piece may be missing', async () => {
  const [a, b] = lines;
  const input = [
    `stdout P ${a.slice(0, 30)}`,
    `stderr F ${b}`,
    `stdout F ${a.slice(30)}`,
    `stderr P ${a.slice(0, 30)}`,
  ];
  const { code, stdout, stderr } = await cli(['convert'], {
    input: each((text) => `${TIME} ${text}`)(input),
  });
  expect([code, stdout, stderr]).toEqual([
    1,
    `${b}\n${a}\n`,
    expect.stringMatching(/^<stdin>:4:1: .*cut off/),
  ]);
});

test('a prefix comes off a line that a container runtime held', async () => {
  const input = each((text) => `${TIME} stdout F 0|shop | ${text}`)([lines[0], 'started']);
  const { stdout, stderr } = await cli(['pretty', '--format={{_from}}'], { input });
  expect([stdout, stderr]).toEqual(['shop\nstarted\n', 'Unwrapped: a container runtime, pm2.\n']);
});

test("a program's own words are not taken for a prefix", async () => {
  const text = `${TIME} starting\nname | size\n[INFO] up\n`;
  const { stdout, stderr } = await cli(['pretty', '--format={{message}}'], {
    input: `${text}Loading…${line()}`,
  });
  expect([stdout, stderr]).toEqual([`${text}Loading…\nhello\n`, '']);
});

test.for([
  JSON.stringify({ unknown: lines[0] }),
  `sent ${lines[0]} to the queue`,
  `1;"${lines[0].replaceAll('"', '""')}"`,
  line({ _levelString: 'LOUD', _level: 9 }),
  `[${lines[0]}]`,
])('no flag passes over a record in silence: %#', async (text) => {
  for (const args of [
    ['pretty', '--only-records'],
    ['pretty', '--json'],
    ['convert', '--skip-non-json'],
    ['validate', '--skip-non-json'],
    ['infer'],
  ]) {
    const { code, stdout, stderr } = await cli(args, { input: `${line()}${text}\n` });
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('<stdin>:2')]);
  }
});

test.for([
  { log: 'audit', stream: 'orders' },
  { app_name: 'shop', process_id: 1 },
  { insertId: 7, textPayload: 'x' },
  { MESSAGE: 'x', __CURSOR: 'c' },
  { events: [], ingestionTime: 1 },
])("another logger's record is no envelope for having the fields %j", async (fields) => {
  const input = [
    { level: 50, time: 1453355436505, msg: 'failed', ...fields },
    { level: 'error', timestamp: TIME, message: 'failed', ...fields },
  ];
  const { code, stdout, stderr } = await cli(['convert'], { input: enveloped((each) => each)(input) });
  const expected = { _level: 3, message: 'failed', ...fields };
  expect([code, parseLines(stdout), stderr]).toMatchObject([0, [expected, expected], '']);
});

test("an empty list is an export only with CloudWatch's keys beside it", async () => {
  const own = '{"order":7,"events":[]}\n{"status":"ok","results":[]}\n';
  const exported =
    '{"events":[],"searchedLogStreams":[]}\n{"results":[],"statistics":{},"status":"Complete"}\n';
  const { stdout, stderr } = await cli(['pretty'], { input: own + exported });
  expect([stdout, stderr]).toEqual([own, 'Unwrapped: CloudWatch.\n']);
});

test('a quoted line is checked, and what console.log prints is skipped', async () => {
  const a = `[ 1, 2 ]\n{}\n${line()}${JSON.stringify(line({ message: 1 }))}\n`;
  expect(await report({ a }, ['--skip-non-json'])).toMatchObject({
    skipped: 2,
    records: 2,
    errors: [{ line: 4, field: 'message' }],
  });
});

test('a folder means the logs in it, in the order of their numbers', async () => {
  const files = {
    'd/a.10.log': line({ n: 2 }),
    'd/a.9.log.gz': gzipSync(line({ n: 1 })),
    'd/e/b.jsonl': line({ n: 3 }),
    'd/notes': 'x',
  };
  const { code, stdout, stderr } = await cli(['convert', 'd'], { files });
  expect([code, parseLines(stdout).map(({ n }) => n)]).toEqual([0, [1, 2, 3]]);
  expect(stderr).toBe('d: passed over 1 file not named like a log, such as d/notes\n');
});

test('a whole record is kept behind a hole of any size', async () => {
  const input = `${lines[0].slice(0, 40)}${'\0'.repeat(300_000)}${line()}\0\0\0\0${line()}`;
  const { code, stdout, stderr } = await cli(['convert', '--max-size=1000'], { input });
  expect([code, stdout, stderr]).toEqual([
    1,
    line() + line(),
    expect.stringMatching(/:1:1: .*cut off.*\n.*:2:1: .*NUL/),
  ]);
});

test('values that never close are each reported, and nesting has a limit', async () => {
  const unclosed = `${line().slice(0, -2)},"x":\n`.repeat(20_000);
  expect(await report({ unclosed })).toMatchObject({ invalid: 20_000 });
  const { errors, records } = await report({ deep: `${'['.repeat(5_000_000)}\n${line()}` });
  expect([records, errors]).toMatchObject([2, [{ found: 'more than 200,000 levels of nesting' }]]);
});

test('JSON-3: whatever damage lies before and between them, every whole record is read', async () => {
  const whole = line({ list: [{ a: '{"' }], n: -1 }).trim();
  const indented = JSON.stringify(JSON.parse(whole), null, 2);
  const damage = fc.oneof(
    fc.nat(whole.length - 1).map((length) => whole.slice(0, length)),
    fc.nat(indented.length - 1).map((length) => indented.slice(0, length)),
    fc
      .array(fc.constantFrom(...'{}[],:"\\\0\n \tx1', '"level":', '{"a":', '\n{\n', '\x1b[', 'a-1 | '), {
        maxLength: 12,
      })
      .map((parts) => parts.join('')),
  );
  const logs = fc.sample(
    fc.array(fc.tuple(damage, fc.constantFrom('', '\n')), { minLength: 1, maxLength: 12 }),
    { seed: 5, numRuns: 600 },
  );
  let n = 0;
  const files = Object.fromEntries(
    logs.map((parts, index) => [
      `f${index}`,
      parts.map(([text, end]) => text + end + line({ n: n++ })).join(''),
    ]),
  );
  const { code, stdout } = await cli(['convert', ...Object.keys(files)], { files });
  // Damage may happen to make valid JSON around a record, which is then kept as a field.
  const read = new Set(parseLines(stdout).flatMap((each) => [each.n, each.n?.n]));
  const lost = Object.values(files).filter((text) =>
    [...text.matchAll(/"n":(\d+)/g)].some(([, number]) => !read.has(Number(number))),
  );
  expect([code, lost.sort((a, b) => a.length - b.length).slice(0, 3)]).toEqual([1, []]);
  for (const command of ['pretty', 'validate', 'infer'])
    expect((await cli([command, ...Object.keys(files)], { files })).code).toBe(1);
});

test('a record is kept inside colours, and before other text on its line', async () => {
  const input = `\x1b[32m${lines[0]}\x1b[0m\n${lines[1]} done\n`;
  const { code, stdout } = await cli(['convert', '--skip-non-json'], { input });
  expect([code, stdout]).toEqual([0, `${lines.join('\n')}\n`]);
});
