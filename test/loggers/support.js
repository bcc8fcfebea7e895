import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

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
