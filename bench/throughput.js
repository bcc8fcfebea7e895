import { compare, fastestDestinations, NODES, rateOf, row, times } from './harness.js';

const ROUNDS = 3;
/** A run lasts about a second or less, in which V8 also compiles the logger. `LONGER=5` shows what a longer one gains. */
const LONGER = Number(process.env.LONGER ?? 1);
const THROUGH = { sync: true, minLength: 0 };

/** A workload with text, and the same with nothing but ASCII. */
const andAscii = (key, title, count) => ({
  [key]: { title, count },
  [`${key}Ascii`]: { title: `${title}, in ASCII`, count, workload: key, options: { ascii: true } },
});

/** Text that a client chooses, at its usual size and at ten times that. */
const andTenfold = (key, title, count) => ({
  [key]: { title, count },
  [`${key}10`]: {
    title: `${title}, ten times as long`,
    count: count / 4,
    workload: key,
    options: { size: 10 },
  },
});

/** `count` is the records of one run. With `output`, both loggers write that way, and pino has no choice. */
const CASES = {
  ...andAscii('plain', 'plain message', 600_000),
  ...andAscii('flat', 'five flat fields', 400_000),
  ...andAscii('program', 'a program of 60 call sites', 400_000),
  ...andAscii('nested', 'nested objects', 250_000),
  tiny: { title: 'small nested objects', count: 400_000 },
  request: { title: 'a request with its headers', count: 150_000 },
  ...andAscii('document', 'a document of 4 kB', 25_000),
  manifest: { title: 'a document of short strings', count: 30_000 },
  numbers: { title: '200 numbers with long fractions', count: 20_000 },
  error: { title: 'an Error', count: 120_000 },
  ...andAscii('interpolation', 'interpolation', 400_000),
  redaction: { title: 'redaction', count: 300_000 },
  context: { title: 'async context', count: 300_000 },
  child: { title: 'child with fields', count: 300_000 },
  newChild: { title: 'a new child for each line', count: 400_000 },
  ...andTenfold('percent', 'a percent-encoded message', 200_000),
  ...andTenfold('stray', 'a message with stray `%`', 200_000),
  ...andTenfold('letters', 'a message of nothing but `%d`', 120_000),
  ...andTenfold('escapes', 'text full of escapes', 160_000),
  ...andTenfold('newKeys', 'ever-new keys', 40_000),
  ...andTenfold('newName', 'a new name for each line', 200_000),
  errorLevel: { title: 'an Error at level error, written through', count: 60_000, output: THROUGH },
  through: { title: 'write-through, into a file', count: 120_000, workload: 'flat', output: THROUGH },
  file: {
    title: 'both unconfigured, into a file',
    count: 120_000,
    workload: 'program',
    output: { via: 'file' },
  },
  pipe: {
    title: 'both unconfigured, into a pipe',
    count: 120_000,
    workload: 'program',
    output: { via: 'pipe' },
  },
  pipeThrough: {
    title: 'write-through, into a pipe',
    count: 120_000,
    workload: 'program',
    output: { via: 'pipe', sync: true },
  },
};

/** Cologne's rate over pino's at its best stock destination, and over pino's with a batching writer. */
async function ratios(node, { count, workload, options, output }) {
  const job =
    (contender, destination, share = 1) =>
    () =>
      rateOf(contender, workload, count * share * LONGER, { node, ...options, ...destination });
  const stock = output ? [output] : await fastestDestinations((tried) => job('pino', tried, 0.1)());
  const destinations = output ? stock : [...stock, { batching: true }];
  const rivals = destinations.map((destination) => job('pino', destination));
  const results = await compare(job('cologne', output), rivals, ROUNDS);
  const batching = output ? '' : ` (${times(results.pop())})`;
  return times(Math.min(...results)) + batching;
}

export async function throughput(wanted) {
  for (const [key, each] of Object.entries(CASES)) {
    if (!wanted(key)) continue;
    const cells = [];
    for (const { path } of NODES) cells.push(await ratios(path, { workload: key, ...each }));
    row(each.title, ...cells);
  }
}
