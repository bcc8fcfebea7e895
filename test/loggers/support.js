import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { run, scratch } from '../support/index.js';

/** The files of a log, oldest first. */
export const namesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => /^app\..*log(\.gz)?$/.test(name))
    .sort();
const textOf = (folder, name) => {
  const bytes = readFileSync(join(folder, name));
  return (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
};
export const textsIn = (folder) => namesIn(folder).map((name) => textOf(folder, name));
export function* recordsIn(folder) {
  for (const name of namesIn(folder))
    for (const line of textOf(folder, name).split('\n')) if (line) yield JSON.parse(line);
}

/** Runs a script with its stdout in a real pipe. */
export const piped = (source, reader) =>
  run('bash', ['-o', 'pipefail', '-c', `"$0" app.cjs | ${reader}`, process.execPath], {
    cwd: scratch({ 'app.cjs': `const cologne = require('cologne'); const log = cologne('a');\n${source}` }),
  });

export const numbered = (count, line) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
