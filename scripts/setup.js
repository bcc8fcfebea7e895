// Makes a fresh clone ready: installs the dependencies if they are missing, and builds if a source changed.
// The arguments are further folders to install in. Its output goes to stderr, so that the stdout of `npm run --silent demo` holds the demo's alone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changed = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

for (const cwd of ['.', ...process.argv.slice(2)]) {
  if (changed(join(cwd, 'node_modules/.package-lock.json'))) continue;
  console.error(`Installing what ${join(cwd, 'package.json')} needs…`);
  // No package needs its install script. npm's warnings would be about packages that only the tests use.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error', {
    cwd,
    stdio: ['ignore', 'ignore', 2],
  });
}

const sources = ['src', 'schema', 'scripts'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
);
if (Math.max(...[...sources, 'tsup.config.ts'].map(changed)) > changed('dist/index.d.ts'))
  run('npm run --silent build');
