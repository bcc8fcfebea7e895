import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TIME } from '../fixtures/wrappers.js';
import { parseLines, root } from '../support/index.js';
import { cli, line, record } from '../tools/cli/support.js';

// The fixtures are the output of systemd 252 and pm2 7 for a program that writes these records and a stack.
// In them, `<5000 x>` stands for that many letters.
const WRITTEN = [
  record({ n: 1 }),
  record({ n: 2, message: 'é😀 "quoted"' }),
  record({ n: 3 }),
  record({ n: 4, text: 'x'.repeat(5000) }),
  record({ n: 5, text: 'x'.repeat(70_000) }),
  record({ n: 6 }),
];

const fixtures = join(root, 'test/fixtures');
const captured = (name) =>
  readFileSync(join(fixtures, name), 'utf8').replace(/<(\d+) x>/g, (_, count) => 'x'.repeat(count));
const NAMES = ['journald', 'pm2'].flatMap((tool) =>
  readdirSync(join(fixtures, tool)).map((name) => `${tool}/${name}`),
);
const isHiding = (name) => name.includes('without-all');

const jsonLines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');
const journal = (MESSAGE, more) => ({ __CURSOR: 's=1', _STREAM_ID: 'e4', MESSAGE, ...more });
const pm2 = (message, process_id = 0) => ({ message, type: 'err', process_id, app_name: 'shop' });

async function converted(input) {
  const { code, stdout, stderr } = await cli(['convert', '--skip-non-json'], { input });
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^(Unwrapped: .*\n)?$/)]);
  return parseLines(stdout);
}

test.for(NAMES.filter((name) => !isHiding(name)))('%s gives the records that were written', async (name) => {
  // `pm2 logs` followed four processes, each with other settings.
  const copies = name.startsWith('pm2/logs') ? 4 : 1;
  const records = await converted(captured(name));
  expect(records.sort((a, b) => a.n - b.n)).toEqual(WRITTEN.flatMap((each) => Array(copies).fill(each)));
});

test.for(NAMES.filter(isHiding))('%s fails, and names the flag', async (name) => {
  for (const args of [['validate', '--skip-non-json'], ['pretty'], ['convert'], ['infer']]) {
    const { code, stdout, stderr } = await cli(args, { input: captured(name) });
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('run journalctl with --all')]);
  }
});

test.for([
  ['inside a character', '😀'.repeat(20_000)],
  ['behind spaces, which journald trims', 'ab  '.repeat(20_000)],
])('a line may be split %s', async ([, text]) => {
  const written = [0, 1, 2, 3].map((shift) => record({ text: 'x'.repeat(shift) + text }));
  const inPieces = (wrap) =>
    Buffer.concat(
      written.flatMap((each) => {
        const bytes = Buffer.from(JSON.stringify(each));
        return wrap(bytes.subarray(0, 49_152), bytes.subarray(49_152)).map((part) => Buffer.from(part));
      }),
    );
  const trimmed = (bytes) => bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0x20) + 1);
  const short = 'Jan  3 10:00:00 web node[812]: ';
  for (const wrap of [
    (head, tail) => [jsonLines(journal([...trimmed(head)], { _LINE_BREAK: 'line-max' }), journal([...tail]))],
    (head, tail) => [short, trimmed(head), `\n${short}`, tail, '\n'],
    (head, tail) => [`${TIME} stdout P `, head, `\n${TIME} stdout F `, tail, '\n'],
  ])
    expect(await converted(inPieces(wrap))).toEqual(written);
});

test('a line that journald marks as split may be whole', async () => {
  const input = jsonLines(journal(line().trim(), { _LINE_BREAK: 'line-max' }), journal(line().trim()));
  expect(await converted(input)).toEqual([record(), record()]);
});

test("pm2's chunks may end anywhere, and those of two processes may alternate", async () => {
  const written = [1, 2, 3].map((n) => record({ n, data: { list: [{ a: -1.5 }], text: '\\"{' } }));
  for (const text of [jsonLines(...written), jsonLines(...written).replaceAll('\n', '')]) {
    const chunks = Array.from({ length: text.length }, (_, at) => [
      pm2(text.slice(0, at)),
      pm2(line({ n: 0 }), 1),
      pm2(text.slice(at)),
    ]);
    const records = await converted(jsonLines(...chunks.flat()));
    expect(records.filter(({ n }) => n > 0)).toEqual(chunks.flatMap(() => written));
  }
});

test('a record that pm2 got only half of is reported at its line, and takes no other with it', async () => {
  const input = jsonLines(pm2(line().slice(0, 14)), pm2(line().trim()), pm2(line({ message: 1 })));
  expect((await cli(['validate'], { input })).stdout).toMatch(
    /^<stdin>:1:1: .*cut off.*\n<stdin>:3: message.*\nFailed: 3/,
  );
});

test("a record may quote a container runtime's line", async () => {
  const quoting = record({ message: '2026-01-31T09:59:59.000000000Z stdout F up' });
  expect(await converted(`${TIME} stdout F ${jsonLines(quoting)}`)).toEqual([quoting]);
  expect(await converted(JSON.stringify([quoting]))).toEqual([quoting]);
});

test("Google's export gets back what Google moved out of the line", async () => {
  const [traceId, spanId] = ['a'.repeat(32), 'b'.repeat(16)];
  const entry = { insertId: 'a', severity: 'ERROR', timestamp: TIME, labels: { logger: 'shop' } };
  const traced = { trace: `projects/p/traces/${traceId}`, spanId, traceSampled: true };
  const entries = [
    { ...entry, textPayload: 'disk full' },
    { ...entry, ...traced, httpRequest: { status: 500 }, jsonPayload: { message: 'failed', a: 1 } },
    { ...entry, labels: { pod: 'web-0' }, textPayload: 'a banner' },
  ];
  expect(await converted(JSON.stringify(entries))).toMatchObject([
    { _from: 'shop', _level: 3, message: 'disk full' },
    { message: 'failed', a: 1, traceId, spanId, traceFlags: '01', httpRequest: { status: 500 } },
  ]);
});

test("Lambda's wrapper comes off a record, is a record around a text, and its own events are passed over", async () => {
  const lambda = (message) => ({ timestamp: TIME, level: 'WARN', requestId: '6f1c', message });
  const start = { time: TIME, type: 'platform.start', record: { requestId: '6f1c' } };
  expect(
    await converted(jsonLines(start, lambda(line().trim()), lambda(record()), lambda('slow'))),
  ).toMatchObject([record(), record(), { _level: 4, message: 'slow', requestId: '6f1c' }]);
});
