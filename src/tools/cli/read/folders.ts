import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../../support/kinds.js';
import { count } from '../../validate/problem.js';

const LOG_NAME = /\.(log|jsonl|ndjson|out|err)([.-][\w.-]*\d)?$|\.gz$/i;
const byNumber = new Intl.Collator('en', { numeric: true });

/** Sorts after every date and running number. */
const NEWEST = 10 ** 15;

/**
 * A name that sorts a rotated log from old to new. Dates and numbers rise, and the file without one comes last.
 * Only a count after the extension, as in logrotate's `app.log.2.gz`, rises with age.
 */
function byAge(name: string): string {
  const [, stem, extension, suffix = '.0'] =
    /^(.*)\.([a-z]+)([.-][\w.-]*\d)?$/i.exec(name.replace(/\.gz$/i, '')) ?? [];
  if (!extension) return name;
  const age = /^\.\d{1,3}$/.test(suffix) ? NEWEST - Number(suffix.slice(1)) : suffix.slice(1);
  return `${stem}.${NEWEST}.${extension}.${age}`;
}

function* filesIn(folder: string): Generator<string> {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
    byNumber.compare(byAge(a.name), byAge(b.name)),
  );
  for (const entry of entries.filter(({ name }) => name[0] !== '.' && name !== 'node_modules')) {
    const path = join(folder, entry.name);
    // One that cannot be listed is passed on as a log, so that the failure is reported.
    if (entry.isDirectory()) yield* attempt(() => [...filesIn(path)]) ?? [join(path, '*.log')];
    else yield path;
  }
}

/** A folder stands for the logs in and below it. One without any stays as it is, and fails when it is read. */
export function expand(path: string, warn: (text: string) => void): string[] {
  const all = path === '-' ? [] : (attempt(() => [...filesIn(path)]) ?? []);
  const logs = all.filter((file) => LOG_NAME.test(file));
  const others = all.filter((file) => !LOG_NAME.test(file));
  if (others.length > 0)
    warn(`${path}: passed over ${count(others.length, 'file')} not named like a log, such as ${others[0]}`);
  return logs.length > 0 ? logs : [path];
}
