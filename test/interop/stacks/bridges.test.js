import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, runScript, scratch } from '../../support/index.js';

const env = {
  NODE_PATH: [import.meta.dirname, root].map((folder) => join(folder, 'node_modules')).join(':'),
};
const SINKS = {
  'a transport': "pino.transport({ target: 'pino/file', options: { destination: 'out.log' } })",
  'a buffered destination': "pino.destination({ dest: 'out.log', sync: false, minLength: 4096 })",
  // Whatever the length of a line, the last ones are too few for a write of their own.
  'a large buffer': "pino.destination({ dest: 'out.log', sync: false, minLength: 16_383 })",
};

async function linesAfterSignal(bridge) {
  const cwd = scratch();
  const { signal, stderr } = await runScript(
    `const { toPino, toWinston } = require('cologne/bridges');
    cologne.addLogger(${bridge});
    require('cologne/process').flushOnSignals({ timeout: 60_000 });
    setTimeout(() => {}, 20_000);
    for (let n = 0; n < 1000; n++) cologne('a')('line', { rejection: true });
    process.kill(process.pid, 'SIGTERM');`,
    { cwd, env },
  );
  expect([signal, stderr]).toEqual(['SIGTERM', '']);
  const file = readdirSync(cwd).find((name) => name.startsWith('out.log'));
  return readFileSync(join(cwd, file), 'utf8').split('\n').length - 1;
}

test.for(
  ['pino7', 'pino8', 'pino9', 'pino'].flatMap((name) => Object.keys(SINKS).map((sink) => [name, sink])),
)('%s with %s has every record when a signal ends the process', async ([name, sink]) => {
  const module = name === 'pino' ? join(root, 'node_modules/pino') : name;
  expect(await linesAfterSignal(`toPino(((pino) => pino(${SINKS[sink]}))(require('${module}')))`)).toBe(1000);
});

test('so has winston-daily-rotate-file, also those with a field named rejection', async () => {
  const transport = "new (require('winston-daily-rotate-file'))({ filename: 'out.log' })";
  expect(
    await linesAfterSignal(`toWinston(require('winston').createLogger({ transports: [${transport}] }))`),
  ).toBe(1000);
});
