import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { captureTraces } from 'cologne/bridges';
import { expect, test } from 'vitest';
import { root, runScript, scratch, setup } from '../../support/index.js';

const LOADERS = {
  'the same modules': "() => [require('cologne'), require('cologne/bridges')]",
  'a cleared cache': `() => {
    for (const file of Object.keys(require.cache)) if (file.includes('/dist/')) delete require.cache[file];
    return [require('cologne'), require('cologne/bridges')];
  }`,
  'both formats and a second copy': `async (n) => [
    [require('cologne'), require('cologne/bridges')],
    [(await import('cologne')).default, await import('cologne/bridges')],
    [require('./copy/dist/index.cjs'), require('./copy/dist/bridges.cjs')],
  ][n % 3]`,
};
const PROVIDERS = {
  'the default provider': 'process.logging = cologne; const options = {};',
  'a new provider each time': 'process.logging = cologne.create(); const options = {};',
  'a new provider that the captures name':
    'const options = { provider: (process.logging = cologne.create()) };',
};

test.for(
  Object.keys(LOADERS).flatMap((loader) => Object.keys(PROVIDERS).map((provider) => [loader, provider])),
)('twelve set-ups with %s and %s give one line each, and can be undone', async ([loader, provider]) => {
  const cwd = scratch({}, ['pino', 'winston', 'debug', 'proc-log']);
  for (const name of ['dist', 'package.json'])
    cpSync(join(root, name), join(cwd, 'copy', name), { recursive: true });
  const { stdout, stderr } = await runScript(
    `const debug = require('debug');
      const winston = require('winston');
      const lines = { pino: [], winston: [] };
      const pino = require('pino')({}, { write: (line) => lines.pino.push(JSON.parse(line).msg) });
      const transport = new winston.Transport({ log: (info, done) => done(void lines.winston.push(info.message)) });
      const logger = winston.createLogger({ transports: [transport] });
      const hooks = () => [console.log, debug.coerce, debug.formatArgs, ...process.listeners('log'), ...process.listeners('warning')];
      const same = (one, other) => one.length === other.length && one.every((each, index) => each === other[index]);
      (async () => {
        const before = hooks();
        const undos = [];
        let first;
        for (let n = 0; n < 12; n++) {
          const [cologne, bridges] = await (${LOADERS[loader]})(n);
          ${PROVIDERS[provider]}
          process.logging.addLogger(bridges.toPino(pino));
          process.logging.addLogger(bridges.toWinston(logger));
          undos.push(
            bridges.captureConsole(options),
            bridges.captureDebug(debug, { ...options, level: 'info' }),
            bridges.captureProcLog(options),
            bridges.captureWarnings(options),
          );
          first ??= [...hooks(), transport.log];
        }
        const isSteady = same(first, [...hooks(), transport.log]);
        console.log('console');
        debug('app')('debug');
        require('proc-log').log.info('proc-log');
        process.emitWarning('warning');
        await new Promise(setImmediate);
        for (const undo of undos) undo();
        console.log(JSON.stringify({ lines, isSteady, isRestored: same(before, hooks()) }));
      })();`,
    { cwd, env: { DEBUG: 'app' } },
  );
  const once = ['console', 'debug', 'proc-log', 'Warning: warning'];
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    lines: { pino: once, winston: once },
    isSteady: true,
    isRestored: true,
  });
});

test('traces are read once for a record, until the last of twelve captures ends', () => {
  const { provider, log, records } = setup();
  let reads = 0;
  const getActiveSpan = () => ({ spanContext: () => ({ traceId: ++reads, spanId: 'b', traceFlags: 1 }) });
  const api = { trace: { getActiveSpan, isSpanContextValid: () => true } };
  const [oldest, ...others] = Array.from({ length: 12 }, () => captureTraces(api, { provider }));
  log('a');
  for (const undo of others.reverse()) undo();
  log('b');
  oldest();
  log('c');
  expect(records.map((record) => record.traceId)).toEqual(['1', '2', undefined]);
});
