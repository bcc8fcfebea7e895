import {
  describe,
  fastestDestination,
  interleave,
  logRecords,
  median,
  row,
  table,
  times,
} from './harness.js';

const CASES = {
  plain: 'plain message',
  flat: 'five flat fields',
  nested: 'nested object',
  error: 'Error',
  child: 'child with fields',
  interpolation: 'interpolation',
  redaction: 'redaction',
  context: 'async context',
  newChild: 'new child, one line',
  through: 'write-through',
  errorLevel: 'Error at level error',
};
const RECORDS = 500_000;

export async function throughput(wanted) {
  const names = Object.keys(CASES).filter(wanted);
  if (names.length === 0) return;
  table(
    'thousand records a second',
    'Cologne',
    'pino',
    'ratio',
    'winston',
    'LogTape',
    'floor',
    "pino's destination",
  );
  for (const name of names) {
    const through = name === 'through';
    const destination = through
      ? { sync: true, minLength: 0 }
      : await fastestDestination((tried) => logRecords('pino', name, RECORDS / 5, tried).rate);
    // A system call for each record is slow, and so are winston and LogTape: those runs are shorter.
    const share = through || name === 'errorLevel' ? 0.2 : 1;
    const run = (contender, count) => () => logRecords(contender, name, count * share, destination)?.rate;
    const slower = (contender) => (through ? () => undefined : run(contender, RECORDS / 5));
    const jobs = [
      run('cologne', RECORDS),
      run('pino', RECORDS),
      slower('winston'),
      slower('logtape'),
      run('floor', RECORDS),
    ];
    const rates = (await interleave(jobs)).map(median);
    const [ours, pino, ...rest] = rates.map((rate) => (rate ? Math.round(rate / 1000) : ''));
    row(CASES[name], ours, pino, times(rates[0] / rates[1]), ...rest, describe(destination));
  }
}
