import { readFileSync, renameSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Formatters, Loggers } from 'cologne';
import { expect, onTestFinished, test } from 'vitest';
import { parseLines, run, runScript, scratch, setup } from '../support/index.js';

const messagesIn = (file) => parseLines(readFileSync(file, 'utf8')).map((record) => record.message);
function open(options = {}, file = join(scratch(), 'app.log')) {
  const logger = new Loggers.File({ file, ...options });
  onTestFinished(() => logger.close());
  return { ...setup({ loggers: [logger] }), logger, file };
}
const START = `cologne.addLogger(new cologne.Loggers.File({ file: 'app.log' })); const log = cologne('a');`;

test('it opens at once, making folders, with the mode given', () => {
  const file = join(scratch(), 'a b/c/app.log');
  open({ mode: 0o600 }, pathToFileURL(file));
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test('a file that cannot be opened is refused with its path and the cause', () => {
  const folder = scratch({ taken: '' });
  expect(() => new Loggers.File({ file: folder })).toThrow(`cannot open the log file ${folder}: EISDIR`);
  expect(() => new Loggers.File({ file: join(folder, 'taken/app.log') })).toThrow(
    /taken\/app\.log: E(EXIST|NOTDIR)/,
  );
});

test('it appends, on a fresh line if the file was cut off', async () => {
  const file = join(scratch({ 'app.log': 'whole\ncut of' }), 'app.log');
  for (const message of ['one', 'two'])
    open({ sync: true, formatter: new Formatters.Token() }, file).log(message);
  expect(readFileSync(file, 'utf8')).toBe('whole\ncut of\none\ntwo\n');
});

test('lines wait for the end of the turn, a flush, or an error in any logger', async () => {
  const { provider, log, file } = open();
  log('one');
  expect(messagesIn(file)).toEqual([]);
  await nextTurn();
  expect(messagesIn(file)).toEqual(['one']);
  log('two');
  await provider.flush();
  expect(messagesIn(file)).toEqual(['one', 'two']);
  log.warn('three');
  open().log.error('elsewhere');
  expect(messagesIn(file)).toEqual(['one', 'two', 'three']);
});

test('a record after close is still written', async () => {
  const { provider, log, file } = open();
  log('one');
  await provider.close();
  log('late');
  expect(messagesIn(file)).toEqual(['one', 'late']);
});

test.for([
  ['process.exit(3)', 3],
  ['throw new Error("fatal")', 1],
  ['Promise.reject(new Error("fatal"))', 1],
  ['', 0],
])('100,000 lines, and those of exit listeners, survive the end: %s', async ([end, code]) => {
  const cwd = scratch();
  const result = await runScript(
    `${START} process.on('exit', () => log('100000')); for (let n = 0; n < 1e5; n++) log(String(n)); ${end}`,
    { cwd },
  );
  const messages = messagesIn(join(cwd, 'app.log'));
  expect([result.code, messages.length, messages.every((message, n) => message === `${n}`)]).toEqual([
    code,
    100_001,
    true,
  ]);
});

test('a logger that is made in an exit listener writes too', async () => {
  const cwd = scratch();
  await runScript(`process.on('exit', () => { ${START} log('last'); });`, { cwd });
  expect(messagesIn(join(cwd, 'app.log'))).toEqual(['last']);
});

test('it installs no signal handler', async () => {
  const result = await runScript(
    `${START} log('x'); setTimeout(() => {}, 9000); process.kill(process.pid, 'SIGTERM');`,
  );
  expect(result.signal).toBe('SIGTERM');
});

test('four processes append without tearing a line', async () => {
  const cwd = scratch();
  const source = `${START} for (let n = 0; n < 2e4; n++) log('€'.repeat(n % 1000 ? 20 : 30_000), { pid: process.pid, n });`;
  await Promise.all([1, 2, 3, 4].map(() => runScript(source, { cwd })));
  const next = new Map();
  for (const { pid, n } of parseLines(readFileSync(join(cwd, 'app.log'), 'utf8'))) {
    if (n === (next.get(pid) ?? 0)) next.set(pid, n + 1);
  }
  expect([...next.values()]).toEqual([2e4, 2e4, 2e4, 2e4]);
});

test('reopen follows a rename, and writing follows a truncation', async () => {
  const { provider, log, logger, file } = open();
  log('pending');
  renameSync(file, `${file}.1`);
  logger.reopen();
  log('new');
  await provider.flush();
  expect([messagesIn(`${file}.1`), messagesIn(file)]).toEqual([['pending'], ['new']]);
  truncateSync(file);
  log.error('after');
  expect(messagesIn(file)).toEqual(['after']);
});

test('a reopen that fails is reported, and the old file is kept', () => {
  const folder = scratch();
  const { log, logger, errors } = open({ sync: true }, join(folder, 'logs/app.log'));
  renameSync(join(folder, 'logs'), join(folder, 'moved'));
  writeFileSync(join(folder, 'logs'), '');
  logger.reopen();
  log('kept');
  expect(errors[0].message).toContain('cannot open the log file');
  expect(messagesIn(join(folder, 'moved/app.log'))).toEqual(['kept']);
  rmSync(join(folder, 'logs'));
});

// A size limit on the process makes the kernel cut a write short and refuse the next, as a full disk does.
test.for([true, false])(
  'with sync %s, a file that fills and is freed accounts for every record',
  async (sync) => {
    const cwd = scratch({
      'app.cjs': `const fs = require('fs'), cologne = require('cologne'), log = cologne('a');
      cologne.addLogger(new cologne.Loggers.File({ file: 'app.log', sync: ${sync} }));
      for (let n = 0; n < 1000; n++) log('€€€€€€€€€€');
      cologne.flush().then(() => {
        fs.copyFileSync('app.log', 'full.log');
        fs.truncateSync('app.log');
        log('resumed');
      });`,
    });
    const result = await run('bash', ['-c', 'ulimit -f 20; exec "$0" app.cjs', process.execPath], { cwd });
    expect(result).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^cologne: a logger failed: EFBIG.*\n$/),
    });

    const full = readFileSync(join(cwd, 'full.log'), 'utf8');
    const written = parseLines(full.slice(0, full.lastIndexOf('\n') + 1)).length;
    const resumed = readFileSync(join(cwd, 'app.log'), 'utf8');
    expect([full.endsWith('\n'), resumed[0]]).toEqual([false, '\n']);
    expect(parseLines(resumed.slice(1))).toMatchObject([
      {
        _from: 'cologne',
        lost: 1000 - written,
        message: expect.stringMatching(/^\d+ records were lost: EFBIG/),
      },
      { message: 'resumed' },
    ]);
  },
);

test('an earlier exit listener that exits does not cost the batch', async () => {
  const cwd = scratch();
  await runScript(
    `process.on('exit', (code) => process.exit(code)); ${START} log('kept'); process.exit(2);`,
    { cwd },
  );
  expect(messagesIn(join(cwd, 'app.log'))).toEqual(['kept']);
});

test('logging at the end of the call stack does not cost the batch', async () => {
  const cwd = scratch();
  await runScript(
    `${START} log.error('warm'); log('kept');
    (function deeper() { try { deeper(); } catch (error) { log.error('overflow'); throw error; } })();`,
    { cwd },
  );
  expect([...new Set(messagesIn(join(cwd, 'app.log')))]).toEqual(['warm', 'kept', 'overflow']);
});
