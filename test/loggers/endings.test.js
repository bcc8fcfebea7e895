import { cpSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { Loggers } from 'cologne';
import { throttle } from 'cologne/routing';
import { expect, test } from 'vitest';
import { httpCollector, tcpCollector } from '../extras/network/collectors.js';
import { parseLines, root, run, runScript, scratch, setup } from '../support/index.js';

const messagesIn = (...path) => parseLines(readFileSync(join(...path), 'utf8')).map(({ message }) => message);

test('the end has one owner across entries, formats and installed copies', async () => {
  const { url, lines } = await httpCollector();
  const cwd = scratch();
  for (const name of ['dist', 'package.json'])
    cpSync(join(root, name), join(cwd, 'other/node_modules/cologne', name), { recursive: true });
  const { stdout } = await runScript(
    `const other = require('node:module').createRequire(__dirname + '/other/');
    let workers = 0;
    require('node:diagnostics_channel').subscribe('worker_threads', () => workers++);
    (async () => {
      for (const load of [require, other, (name) => import(name)]) {
        const [{ throttle }, { HttpLogger }] = await Promise.all(['cologne/routing', 'cologne/network'].map((name) => load(name)));
        cologne.addLogger(throttle(new HttpLogger({ url: '${url}', exitDeadline: 1e9 }), { interval: 1e9 }));
      }
      cologne.addLogger(new cologne.Loggers.File({ file: 'app.log' }));
      cologne('a')('same');
      cologne('a')('same');
      const listeners = ['beforeExit', 'exit'].map((event) => process.listenerCount(event));
      process.on('exit', () => console.log(JSON.stringify({ listeners, workers })));
      process.exit();
    })();`,
    { cwd },
  );
  const { listeners, workers } = JSON.parse(stdout);
  const bare = await run(process.execPath, [
    '-e',
    `import('fs').then(() => console.log(process.listenerCount('exit')))`,
  ]);
  expect([listeners, workers]).toEqual([[1, Number(bare.stdout) + 1], 1]);
  expect(
    lines()
      .map(({ message }) => message)
      .sort(),
  ).toEqual([...Array(3).fill('same'), ...Array(3).fill('same (repeated 1 time)')]);
  expect(messagesIn(cwd, 'app.log')).toEqual(['same', 'same']);
});

test('a listener of beforeExit that logs to a file lets the process end', async () => {
  const cwd = scratch();
  await runScript(
    `cologne.addLogger(new cologne.Loggers.File({ file: 'app.log' }));
    let count = 0;
    process.on('beforeExit', () => count++ < 5 && cologne('a')('bye'));`,
    { cwd },
  );
  expect(messagesIn(cwd, 'app.log')).toEqual(['bye']);
});

test('a worker has written its records when the main thread exits', async () => {
  const cwd = scratch();
  await runScript(
    `const { Worker, isMainThread, parentPort } = require('node:worker_threads');
    if (isMainThread) new Worker(__filename).on('message', () => process.exit());
    else {
      cologne.addLogger(new cologne.Loggers.File({ file: 'app.log' }));
      cologne('job')('done');
      parentPort.postMessage('result');
      for (;;);
    }`,
    { cwd },
  );
  expect(messagesIn(cwd, 'app.log')).toEqual(['done']);
});

test.for([
  ["File({ file: '/dev/full' })"],
  ["Stream({ stream: new (require('stream').Writable)({ write() {} }) })"],
])('what %s loses in a listener of exit is counted, once', async ([logger]) => {
  const { stdout } = await runScript(`
    cologne.configure({ loggers: [new cologne.Loggers.${logger}], onError: ({ dropped }) => dropped && console.log(dropped) });
    for (let n = 0; n < 7; n++) cologne('a')('line');
    process.on('exit', () => cologne('a')('late'));`);
  expect(stdout).toBe('7\n1\n');
});

test("a file's failure belongs to no request", async () => {
  const { stdout } = await runScript(`
    const log = cologne('a');
    cologne.configure({
      loggers: [new cologne.Loggers.Stream(), new cologne.Loggers.File({ file: '/dev/full' })],
      onError: ({ dropped }) => dropped || log('failed'),
    });
    cologne.withContext({ requestId: 7 }, () => log('one'));`);
  expect(parseLines(stdout).map(({ requestId }) => requestId)).toEqual([7, undefined]);
});

test.runIf(process.platform === 'linux')(
  'a file is closed when its logger is replaced, and opened when that is used again',
  async () => {
    const folder = scratch();
    const file = join(folder, 'app.log');
    const isOurs = (fd) => {
      try {
        return readlinkSync(`/proc/self/fd/${fd}`) === file;
      } catch {
        return false;
      }
    };
    const descriptors = () => readdirSync('/proc/self/fd').filter(isOurs).length;
    const { provider, log } = setup();
    const first = new Loggers.File({ file });
    for (const logger of [first, throttle(new Loggers.File({ file })), new Loggers.File({ file })]) {
      provider.configure({ loggers: [logger] });
      log('line');
    }
    first.reopen();
    expect([descriptors(), messagesIn(file).length]).toEqual([1, 2]);
    provider.configure({ loggers: [first] });
    log.error('again');
    expect([descriptors(), messagesIn(file)]).toEqual([1, ['line', 'line', 'line', 'again']]);
    await provider.close();
  },
);

test('loggers that are made again and again add one listener to their stream', () => {
  const stream = new PassThrough();
  for (let n = 0; n < 12; n++) new Loggers.Stream({ stream });
  expect(stream.listenerCount('error')).toBe(1);
});

test.for([
  ['are restored before the first record', 'mock.timers.enable(); load(); mock.timers.reset();'],
  ['come after it', 'load(); mock.timers.enable();'],
])('records leave where fake timers %s', async ([, order]) => {
  const [http, tcp] = await Promise.all([httpCollector(), tcpCollector()]);
  const cwd = scratch({
    'app.cjs': `const { mock } = require('node:test');
      const every = setInterval;
      const load = () => ['cologne', 'cologne/network'].map(require);
      ${order}
      const [cologne, { HttpLogger, SyslogLogger }] = load();
      const sending = [new HttpLogger({ url: '${http.url}' }), new SyslogLogger({ url: '${tcp.url}' })];
      cologne.configure({ loggers: [new cologne.Loggers.File({ file: 'app.log' }), ...sending] });
      cologne('a')('line');
      every(() => sending.every(({ counters }) => counters.sent) && process.kill(process.pid, 'SIGKILL'), 10);`,
  });
  await run(process.execPath, ['app.cjs'], { cwd });
  expect([messagesIn(cwd, 'app.log'), http.lines().length]).toEqual([['line'], 1]);
});

test.for(['Stream', 'File', 'Console', 'Memory'])(
  'a subclass of %s may have fields of any other name',
  async (name) => {
    const file = join(scratch(), 'app.log');
    const texts = [];
    const write = (text) => texts.push(text);
    const formatter = { format: ({ message }) => message };
    class Mine extends Loggers[name] {
      output = 'mine';
      style = 'mine';
      show = 'mine';
      destination = 'mine';
      options = 'mine';
      formatter = 'mine';
      report = 'mine';
    }
    const console = { error: write, warn: write, info: write, log: write };
    const options = {
      Stream: { stream: { write }, formatter },
      File: { file, formatter },
      Console: { console, formatter },
    };
    const logger = new Mine(options[name]);
    const { provider, log, errors } = setup({ loggers: [logger] });
    log('line');
    await provider.close();
    const written = name === 'File' ? readFileSync(file, 'utf8') : (texts[0] ?? logger.records[0].message);
    expect([written.trim(), errors]).toEqual(['line', []]);
  },
);
