// One contract, three uses. examples/logs.schema.json was inferred from the log of examples/app.cjs.
const { spawnSync } = require('node:child_process');
const { rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '../..');
const CONTRACT = 'examples/logs.schema.json';
const PROGRAM = 'examples/contract/next-version.cjs';
const DECLARATIONS = 'examples/contract/logs.d.ts';

function node(args, { env, input } = {}) {
  const options = { cwd: root, encoding: 'utf8', input, env: { ...process.env, NODE_ENV: '', ...env } };
  const { stdout, stderr } = spawnSync(process.execPath, args, options);
  return stdout + stderr;
}
const cologne = (args, input) => node(['dist/cli.js', ...args], { input });
const show = (title, output) => console.log(`${title}\n${output.replace(/^(?=.)/gm, '  ')}`);

console.log(`\nThe contract ${CONTRACT} meets the mistakes of ${PROGRAM}.\n`);

const log = node([PROGRAM], { env: { COLOGNE_FORMAT: 'json' } });
show('1. In CI, "cologne validate" fails:', cologne(['validate', '--schema', CONTRACT], log));

writeFileSync(join(root, DECLARATIONS), cologne(['types', CONTRACT]));
try {
  const flags =
    '--noEmit --checkJs --strict --skipLibCheck --module nodenext --resolveJsonModule --types node';
  const errors = node([require.resolve('typescript/bin/tsc'), ...flags.split(' '), DECLARATIONS, PROGRAM]);
  // The first line of the error goes on to spell out the whole contract.
  show(
    '2. In the editor, "cologne types" makes the wrong type an error:',
    errors.replace(/ to parameter of type .*/, '.'),
  );
} finally {
  rmSync(join(root, DECLARATIONS));
}

show(
  '3. In production, onlyIn hides the field that the contract lacks:',
  node([PROGRAM], { env: { NODE_ENV: 'production', COLOGNE_FORMAT: 'pretty' } }),
);
