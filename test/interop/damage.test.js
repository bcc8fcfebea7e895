import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LAYOUTS, WRAPPERS, wrapped } from '../fixtures/wrappers.js';
import { parseLines, scratch } from '../support/index.js';
import { line, startCli } from '../tools/cli/support.js';

const FILES = 10_000;
const RECORDS = 6;
const ALL = [...LAYOUTS, ...WRAPPERS];

const utf16 = (text) => Buffer.from(text, 'utf16le');
const ENCODINGS = [
  { encode: (text) => Buffer.from(text) },
  { encode: (text) => Buffer.from(text), pack: gzipSync },
  { encode: (text) => Buffer.from(text.replaceAll('\n', '\r\n')), mark: '\ufeff' },
  { encode: utf16, mark: '\ufeff' },
  { encode: (text) => utf16(text).swap16(), mark: '\ufeff' },
];

// Damage overwrites characters with these, so that every record keeps its place until the file is encoded.
const [LOST, HALF, HOLE] = ['\ue000', '\ue001', '\ue002'];
const MARKS = /([\ue000-\ue002])\ue000*/;

/** Each gives the range that it destroys, from the place of the damage and the bounds of that line. */
const DAMAGE = {
  cut: ({ at, end }) => ({ from: at, to: end }),
  'cut and joined': ({ at, end }) => ({ from: at, to: end + 1 }),
  joined: ({ end }) => ({ from: end, to: end + 1 }),
  'cut inside a character': ({ at, end }) => ({ from: at, to: end, mark: HALF }),
  'without its start': ({ start, at }) => ({ from: start, to: at }),
  'cut, with a hole': ({ at, end }) => ({ from: at, to: end + 1, mark: HOLE }),
};

function damaged(number, { encoding, blows }) {
  const wrapper = ALL[number % ALL.length];
  const records = Array.from({ length: RECORDS }, (_, index) => {
    const id = `f${number}r${index}`;
    return line({ _from: id, message: `${id} é山 "a", {b} | c`, data: { list: [1, { d: null }] } }).trim();
  });
  const clean = wrapped(wrapper, records);
  const spans = records
    .map(wrapper.item)
    .map((item) => [clean.indexOf(item), clean.indexOf(item) + item.length]);
  // In an export on one line, the damage ends with the item.
  const ends = wrapper.separator.includes('\n')
    ? [...clean.matchAll(/\n/g)].map(({ index }) => index)
    : spans.map(([, end]) => end);

  let text = clean;
  for (const { kind, place } of blows) {
    const at = place % clean.length;
    const start = (ends.findLast((end) => end < at) ?? -1) + 1;
    const {
      from,
      to,
      mark = LOST,
    } = DAMAGE[kind]({ start, at, end: ends.find((end) => end >= at) ?? clean.length });
    if (to > from) text = text.slice(0, from) + mark.padEnd(to - from, LOST) + text.slice(to);
  }

  const { encode, mark = '', pack = (bytes) => bytes } = encoding;
  const bytes = { [LOST]: encode(''), [HALF]: encode('é').subarray(0, 1), [HOLE]: encode('\0'.repeat(64)) };
  const remains = spans.map((span) => text.slice(...span));
  const having = (test) => records.filter((_, index) => test(remains[index], index));
  // The start of one record and the end of the next may fit together, and then no reader can tell.
  const isSpliced = (index) =>
    index > 0 &&
    text[clean.indexOf('{', spans[index][0])] !== '{' &&
    text[clean.lastIndexOf('}', spans[index - 1][1])] !== '}';
  return {
    file: `f${number}`,
    about: `${wrapper.name}; ${blows.map(({ kind }) => kind).join('; ')}`,
    content: pack(Buffer.concat((mark + text).split(MARKS).map((part) => bytes[part] ?? encode(part)))),
    whole: having((rest) => !MARKS.test(rest)),
    present: having((rest, index) => /[{}]/.test(rest) && !isSpliced(index)),
    // Other output may be skipped, and only a key tells a record from that.
    begun: having((rest) => /_timestamp\\*"+:/.test(rest)),
  };
}

const plans = fc.sample(
  fc.record({
    encoding: fc.constantFrom(...ENCODINGS),
    blows: fc.array(fc.record({ kind: fc.constantFrom(...Object.keys(DAMAGE)), place: fc.nat() }), {
      minLength: 1,
      maxLength: 3,
    }),
  }),
  { seed: 11, numRuns: FILES, unbiased: true },
);

test('JSON-3: under every wrapping and encoding, damage is never valid and costs no whole record', async () => {
  const logs = plans.map((plan, number) => damaged(number, plan));
  const cwd = scratch(Object.fromEntries(logs.map(({ file, content }) => [file, content])));
  const output = async (...args) =>
    (await startCli([...args, ...logs.map(({ file }) => file)], { cwd }).done).stdout;
  const failing = async (...args) => {
    const { errors } = JSON.parse(await output('validate', '--format=json', '--max-errors=all', ...args));
    return new Set(errors.map(({ file }) => file));
  };
  const converted = await output('convert');
  const exact = new Set(converted.split('\n'));
  // A piece of a split line may be cut where no reader can see it. One of a record's two ids is then left.
  const ids = new Set(parseLines(converted).flatMap(({ _from, message }) => [_from, message.split(' ')[0]]));
  const isMissing = (text) => !ids.has(JSON.parse(text)._from);
  const [strict, skipping] = [await failing(), await failing('--skip-non-json')];
  const where = (test) => logs.filter(test).map(({ file, about }) => `${file}: ${about}`);

  expect(strict.size).toBeGreaterThan(FILES * 0.8);
  expect({
    lostWholeRecords: where(({ whole }) => whole.some((text) => !exact.has(text))),
    wronglyValid: where(({ file, present }) => !strict.has(file) && present.some(isMissing)),
    wronglySkipped: where(({ file, begun }) => !skipping.has(file) && begun.some(isMissing)),
  }).toEqual({ lostWholeRecords: [], wronglyValid: [], wronglySkipped: [] });
}, 600_000);
