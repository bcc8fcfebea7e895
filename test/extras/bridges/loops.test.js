import { once } from 'node:events';
import { createServer } from 'node:http';
import { Server } from 'socket.io';
import { expect, onTestFinished, test } from 'vitest';
import { runScript, scratch } from '../../support/index.js';

const PACKAGES = ['pino', 'winston', 'debug', 'proc-log', 'socket.io-client'];

/** Runs a script with every capture on. A loop ends it with code 9; `count` is the records so far. */
async function withAllCaptured(source) {
  const result = await runScript(
    `const bridges = require('cologne/bridges');
    const debug = require('debug');
    const procLog = require('proc-log');
    let count = 0;
    cologne.configure({ level: 'debug', loggers: [{ log() { if (++count > 2000) process.exit(9); } }] });
    bridges.captureConsole();
    bridges.captureDebug(debug);
    bridges.captureProcLog();
    bridges.captureWarnings();
    ${source}`,
    { cwd: scratch({}, PACKAGES), env: { DEBUG: 'app,wire,socket.io*,engine.io*' } },
  );
  expect(result.code, result.stderr.slice(0, 2000)).toBe(0);
  return result.stdout + result.stderr;
}

const occurrences = (text, word) => text.split(word).length - 1;

const SOURCES = `
  console.log('from-console');
  debug('app')('from-debug');
  procLog.log.warn('from-proc-log');
  process.emitWarning('from-warning');`;
const WORDS = ['from-console', 'from-debug', 'from-proc-log', 'from-warning'];

const winstonWith = (transports) => `
  const winston = require('winston');
  const format = winston.format.printf((info) => info.message);
  const logger = winston.createLogger({ level: 'debug', format, transports: [${transports}] });
  cologne.addLogger(bridges.toWinston(logger));`;
const FORCED = 'new winston.transports.Console({ forceConsole: true })';
const SLOW = 'new winston.Transport({ highWaterMark: 1, log: (info, done) => setImmediate(done) })';

test.for([
  [
    'Loggers.Console',
    'cologne.addLogger(new cologne.Loggers.Console({ formatter: new cologne.Formatters.Simple() }));',
  ],
  ["winston's Console", winstonWith('new winston.transports.Console()')],
  ["winston's Console, through the console", winstonWith(FORCED)],
  [
    'pino, into the console',
    `const write = (text) => setImmediate(console.log, JSON.parse(text).msg);
    cologne.addLogger(bridges.toPino(require('pino')({ level: 'debug' }, { write })));`,
  ],
])('each source shows once in %s', async ([, output]) => {
  const text = await withAllCaptured(`${output}${SOURCES} cologne('lib')('from-library');`);
  expect([...WORDS, 'from-library'].map((word) => occurrences(text, word))).toEqual([1, 1, 1, 1, 1]);
});

test('winston behind a slow transport prints each line once, also those of the application', async () => {
  const text = await withAllCaptured(`${winstonWith(`${FORCED}, ${SLOW}`)}
    for (let n = 0; n < 50; n++) { logger.info('direct'); console.log('captured'); }`);
  expect([occurrences(text, 'direct'), occurrences(text, 'captured')]).toEqual([50, 50]);
});

test.for([
  'console.log(message)',
  'setTimeout(console.log, 1, message)',
  'Promise.resolve().then(() => null).then(() => console.error(message))',
  "setImmediate(debug('wire'), message)",
  'process.emitWarning(message)',
])('a logger that calls %s prints each captured line once', async (print) => {
  const text = await withAllCaptured(`cologne.addLogger({ log({ message }) { ${print}; } });${SOURCES}`);
  expect(WORDS.map((word) => occurrences(text, word))).toEqual([1, 1, 1, 1]);
});

test("a logger that calls the console prints a library's record", async () => {
  const text = await withAllCaptured(`
    cologne.addLogger({ log: ({ message }) => console.log(message) });
    cologne('lib')('from-library');`);
  expect(text).toBe('from-library\n');
});

test('a logger that emits proc-log events does not get them back', async () => {
  const text = await withAllCaptured(`
    cologne.addLogger({ log: ({ message }) => void setImmediate(procLog.log.info, message) });${SOURCES}
    process.on('exit', () => process.stdout.write('count ' + count));`);
  expect(text).toBe('count 4');
});

test.for([
  ['new cologne.Formatters.Simple().format(record)', 3],
  ['new cologne.Formatters.Pretty({ colorize: true }).format(record)', 3],
  ['new cologne.Formatters.Json().format(record)', 3],
  ['record', 1],
])('a queue with its own timer that prints %s comes to rest', async ([line, rounds]) => {
  const text = await withAllCaptured(`
    const queue = [];
    const timer = setInterval(() => {
      if (queue.length === 0) clearInterval(timer);
      for (const record of queue.splice(0)) console.log(${line});
    }, 1);
    cologne.addLogger({ log: (record) => void queue.push(record) });
    for (let n = 0; n < 200; n++) console.log('from-console');
    process.on('exit', () => process.stdout.write('count ' + count));`);
  expect(occurrences(text, 'from-console')).toBe(200);
  expect(text.endsWith(`count ${200 * rounds}`)).toBe(true);
});

test('lines that repeat or grow are not taken for echoes', async () => {
  const text = await withAllCaptured(`
    for (const line of ['tick', 'tick', 'tick', 'db: down', 'query: db: down', 'job: query: db: down']) console.log(line);
    process.stdout.write('count ' + count);`);
  expect(text).toBe('count 6');
});

test.for(['polling', 'websocket'])(
  'Socket.IO over %s does not feed on its own debug lines',
  async (transport) => {
    const http = createServer().listen(0, '127.0.0.1');
    const server = new Server(http);
    onTestFinished(() => server.close());
    await once(http, 'listening');
    const received = [];
    server.on('connection', (client) => {
      client.on('log', (record) => received.push(record.message)).on('check', (reply) => reply());
    });
    await withAllCaptured(`
    const { Cobalt } = require('cologne/cobalt');
    const socket = require('socket.io-client').io('http://127.0.0.1:${http.address().port}', { transports: ['${transport}'] });
    cologne.addLogger(new Cobalt.Logger.Socket({ socket }));
    debug('app')('from-debug');
    const timer = setInterval(() => {
      if (!socket.connected || socket.io.engine.writeBuffer.length > 0) return;
      clearInterval(timer);
      socket.emit('check', () => process.exit(0));
    }, 5);`);
    expect(received.filter((message) => message === 'from-debug')).toHaveLength(1);
    expect(received.filter((message) => message.startsWith('writing packet')).length).toBeLessThan(3);
  },
);
