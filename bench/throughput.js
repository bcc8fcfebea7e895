import { fastestDestinations, interleave, logRecords, median, NODES, row, times } from './harness.js';

/** Each row: its title, the records of one run, and where it differs from its name, the workload and the options. */
const CASES = {
  plain: ['plain message', 600_000],
  flat: ['five flat fields', 400_000],
  child: ['child with fields', 400_000],
  interpolation: ['interpolation', 400_000],
  redaction: ['redaction', 400_000],
  context: ['async context', 400_000],
  nested: ['nested objects', 250_000],
  error: ['an Error', 120_000],
  program: ['a program of 60 call sites', 400_000],
  request: ['a request with its headers', 150_000],
  document: ['a document of 4 kB', 25_000],
  newChild: ['a new child for each line', 400_000],
  errorLevel: ['an Error at level error', 80_000],
  through: ['write-through, into a file', 120_000, 'flat', { sync: true, minLength: 0 }],
  file: ['both unconfigured, into a file', 120_000, 'program', { via: 'file' }],
  pipe: ['both unconfigured, into a pipe', 120_000, 'program', { via: 'pipe' }],
  pipeThrough: ['write-through, into a pipe', 120_000, 'program', { via: 'pipe', sync: true }],
};

/** Cologne's rate over pino's at its best stock destination, and over pino's with a batching writer. */
async function ratios(node, [, count, name, both]) {
  const job =
    (contender, options, share = 1) =>
    () =>
      logRecords(contender, name, count * share, { node, ...options }).rate;
  const stock = both ? [both] : await fastestDestinations((tried) => job('pino', tried, 0.25)());
  const jobs = [job('cologne', both), ...stock.map((options) => job('pino', options))];
  const [ours, ...pino] = (await interleave(both ? jobs : [...jobs, job('pino', { batching: true })])).map(
    median,
  );
  const batching = both ? '' : ` (${times(ours / pino.pop())})`;
  return times(ours / Math.max(...pino)) + batching;
}

export async function throughput(wanted) {
  for (const [key, [title, count, name = key, both]] of Object.entries(CASES)) {
    if (!wanted(key)) continue;
    const cells = [];
    for (const { path } of NODES) cells.push(await ratios(path, [title, count, name, both]));
    row(title, ...cells);
  }
}
