import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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

export function countLines() {
  const fd = openSync(file, 'r');
  const buffer = Buffer.alloc(1 << 20);
  let lines = 0;
  for (let size = readSync(fd, buffer); size > 0; size = readSync(fd, buffer)) {
    const chunk = buffer.subarray(0, size);
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  }
  closeSync(fd);
  return lines;
}

/** Logs `count` records to the file, and fails unless they are all there. Null if the contender lacks the case. */
export function logRecords(contender, name, count, destination) {
  rmSync(file, { force: true });
  const result = node('records.cjs', JSON.stringify({ contender, name, file, count, destination }));
  if (result && countLines() !== count)
    throw new Error(`${contender} wrote ${countLines()} of ${count} lines`);
  return result && { ...result, rate: count / result.seconds };
}

export const PINO_DESTINATIONS = [true, false].flatMap((sync) =>
  [0, 1024, 4096].map((minLength) => ({ sync, minLength })),
);
export const describe = ({ sync, minLength }) => `${sync ? 'sync' : 'async'} ${minLength}`;

/** The destination with which `measure` gives the highest rate, in the better of two tries. */
export async function fastestDestination(measure) {
  const tries = await interleave(
    PINO_DESTINATIONS.map((destination) => () => measure(destination)),
    2,
  );
  const best = tries.map((rates) => Math.max(...rates));
  return PINO_DESTINATIONS[best.indexOf(Math.max(...best))];
}

export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
export function table(...heads) {
  console.log();
  row(...heads);
  row(...heads.map(() => '---'));
}
export const times = (ratio) => `${ratio.toFixed(2)}×`;
