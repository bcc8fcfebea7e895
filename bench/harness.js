import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const folder = mkdtempSync(join(tmpdir(), 'cologne-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const file = join(folder, 'out.log');
export const script = (name) => fileURLToPath(new URL(name, import.meta.url));
export const node = (name, ...args) =>
  JSON.parse(execFileSync(process.execPath, ['--expose-gc', script(name), ...args]));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs every job once a round, so that a slow minute hits all of them. Gives each job's results. */
export async function interleave(jobs, rounds = 5) {
  const results = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) results[index].push(await job());
  }
  return results;
}

/**
 * The rate of `first` over that of each other job, as the median of some rounds. The jobs of a round run at once, and so
 * share even a slow second. Their rates have to be by processor time.
 */
export async function compare(first, others, rounds = 5) {
  const results = [];
  for (let round = 0; round < rounds; round++)
    results.push(await Promise.all([first, ...others].map((job) => job())));
  return others.map((_, index) => median(results.map((rates) => rates[0] / rates[index + 1])));
}

export function countLines(path) {
  const fd = openSync(path, 'r');
  const buffer = Buffer.alloc(1 << 20);
  let lines = 0;
  for (let size = readSync(fd, buffer); size > 0; size = readSync(fd, buffer)) {
    const chunk = buffer.subarray(0, size);
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  }
  closeSync(fd);
  return lines;
}

/** The Node of each version that the tables have a column for. `NODES=26` picks one. */
export const NODES = (process.env.NODES ?? '20 24 26').split(' ').map((version) => ({
  version,
  path: script(`../test/interop/runtimes/node_modules/node${version}/bin/node`),
}));

let runs = 0;

/**
 * Logs `count` records to a file, and fails unless they are all there. The file is deleted, unless it is given as `to`.
 * With `via`, the logger is left unconfigured, and its stdout and stderr are the file or a pipe into it.
 */
export async function logRecords(contender, name, count, settings = {}) {
  const { via, to, ascii, node = process.execPath, ...options } = settings;
  const path = to ?? `${file}.${runs++}`;
  rmSync(path, { force: true });
  const job = JSON.stringify({ contender, name, file: via ? undefined : path, count, options });
  const redirection = { file: '>"$3" 2>&1', pipe: '2>&1 | cat >"$3"' }[via] ?? '';
  const child = spawn('sh', ['-c', `"$0" "$1" "$2" ${redirection}`, node, script('records.cjs'), job, path], {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    env: { PATH: process.env.PATH, ASCII: ascii ? '1' : '' },
  });
  const [result] = await Promise.all([json(child.stdio[3]), once(child, 'close')]);
  const lines = options.objects ? count : countLines(path);
  if (lines !== count) throw new Error(`${contender} wrote ${lines} of ${count} lines`);
  if (!to) rmSync(path, { force: true });
  return { ...result, rate: count / result.seconds };
}

export const rateOf = async (...args) => (await logRecords(...args)).rate;

export const PINO_DESTINATIONS = [true, false].flatMap((sync) =>
  [0, 1024, 4096].map((minLength) => ({ sync, minLength })),
);

/** The two destinations with which `measure` gives the highest rates in a short try. */
export async function fastestDestinations(measure) {
  const tries = [];
  for (const destination of PINO_DESTINATIONS) tries.push([destination, await measure(destination)]);
  return tries
    .sort((a, b) => b[1] - a[1])
    .slice(0, 2)
    .map(([destination]) => destination);
}

export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
export function table(...heads) {
  console.log();
  row(...heads);
  row(...heads.map(() => '---'));
}
export const times = (ratio) => `${ratio.toFixed(2)}×`;
