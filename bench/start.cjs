// The milliseconds from `require` to a first line on stdout or stderr, as each package does it by default.
const start = process.hrtime.bigint();
if (process.argv[2] === 'pino') require('pino')().info('first');
else if (process.argv[2] === 'empty') require('empty');
else {
  process.logging = require('cologne');
  process.logging('app')('first');
}
const milliseconds = Number(process.hrtime.bigint() - start) / 1e6;
require('node:fs').writeSync(3, JSON.stringify(milliseconds));
