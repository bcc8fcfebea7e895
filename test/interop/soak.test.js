import { appendFileSync, existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { namesIn, numbered, piped, recordsIn } from '../loggers/support.js';
import { run, runScript, scratch, setup, start } from '../support/index.js';
import { CLI, line } from '../tools/cli/support.js';

test('a log that is made a million times leaves nothing behind', async () => {
  const { stdout } = await runScript(
    `cologne.configure({ loggers: [{ log: (record) => new cologne.Formatters.Json().format(record) }], redact: ['a.b'] });
      const heap = (from, to) => {
        for (let id = from; id < to; id++) cologne('request' + id).child({ ['key' + id]: id })('%name' + id, {});
        gc();
        return process.memoryUsage().heapUsed;
      };
      const before = heap(0, 50_000);
      console.log(heap(50_000, 1_050_000) - before);`,
    { flags: ['--expose-gc'] },
  );
  expect(Number.parseInt(stdout, 10)).toBeLessThan(5_000_000);
});

test('four processes rotate and compress one file, and each finds all its records in order', async () => {
  const cwd = scratch();
  const source = `cologne.addLogger(new cologne.Loggers.File({ file: 'app.log', rotate: { size: '200kB', gzip: true } }));
    (async () => {
      for (let n = 0; n < 3e4; n++) {
        cologne('a')('x', { pid: process.pid, n });
        if (n % 20 === 0) await new Promise((resolve) => setTimeout(resolve, 1));
      }
      await cologne.close();
    })();`;
  const results = await Promise.all([1, 2, 3, 4].map(() => runScript(source, { cwd })));
  expect(results).toMatchObject(results.map(() => ({ code: 0, stderr: '' })));
  const next = new Map();
  for (const { pid, n } of recordsIn(cwd)) if (n === (next.get(pid) ?? 0)) next.set(pid, n + 1);
  expect([...next.values()]).toEqual([3e4, 3e4, 3e4, 3e4]);
  expect(namesIn(cwd).length).toBeGreaterThan(50);
});

test.for([
  ['one synchronous loop', ''],
  ['many turns', 'if (n % 500 === 0) await new Promise(setImmediate);'],
])('a million records in %s come back complete and in order, with flat memory', async ([, pause]) => {
  const cwd = scratch();
  const { stdout, stderr } = await runScript(
    `cologne.addLogger(new cologne.Loggers.File({ file: 'app.log', rotate: { size: '10MB', gzip: true } }));
    const log = cologne('a'), marks = [];
    (async () => {
      for (let n = 0; n < 1e6; n++) {
        log('record', { n });
        ${pause}
        if (n === 2e5 || n === 1e6 - 1) gc(), marks.push(process.memoryUsage());
      }
      await cologne.close();
      console.log(JSON.stringify(marks));
    })();`,
    { cwd, flags: ['--expose-gc'] },
  );
  const [early, late] = JSON.parse(stdout);
  expect(late.heapUsed - early.heapUsed).toBeLessThan(3_000_000);
  expect(late.rss - early.rss).toBeLessThan(60_000_000);
  let count = 0;
  for (const { n } of recordsIn(cwd))
    if (n !== count++) throw new Error(`record ${n} stands at ${count - 1}`);
  expect([count, stderr]).toEqual([1e6, '']);
  expect(namesIn(cwd).filter((name) => !name.endsWith('.gz'))).toEqual(['app.log']);
});

const PEAK = `process.on('exit', () => console.error(process.resourceUsage().maxRSS * 1024));`;

test.for([
  ['lines', '', '\n', ''],
  ['items of an array on one line', '[', ',', `${line().trim()}]`],
])('a million %s validate in under 150 MB', async ([, opening, separator, closing]) => {
  const cwd = scratch({ 'peak.cjs': PEAK, log: opening });
  for (let block = 0; block < 100; block++) {
    // Short distinct values are the hard case: the engine interns them.
    const ids = Array.from({ length: 10_000 }, (_, index) => block * 10_000 + index);
    const texts = ids.map((id) => line({ requestId: `r${id}`, url: `/i/${id}` }).trim() + separator);
    appendFileSync(join(cwd, 'log'), texts.join(''));
  }
  appendFileSync(join(cwd, 'log'), closing);
  // The peak is inherited across exec, so a shell stands between this large process and the measured one.
  const script = '"$0" -r ./peak.cjs "$1" validate log; exit';
  const { stdout, stderr } = await run('bash', ['-c', script, process.execPath, CLI], { cwd });
  expect(stdout).toMatch(/^Valid: 1,000,00[01] records/);
  expect(Number(stderr)).toBeGreaterThan(20e6);
  expect(Number(stderr)).toBeLessThan(150e6);
});

test('a looping provider does not outlive a kit that is killed', async () => {
  const cwd = scratch({
    'p.cjs': `module.exports = () => {
      const fs = require('node:fs');
      fs.writeFileSync('started', 'yes');
      const sleeper = new Int32Array(new SharedArrayBuffer(4));
      // Bounded, so that a failure of this test leaves nothing behind.
      for (let beat = 0; beat < 1200; beat++) { fs.writeFileSync('beat', ''); Atomics.wait(sleeper, 0, 0, 50); }
    }`,
    'main.cjs': `require('cologne/conformance').conform('./p.cjs', { rules: ['CORE-1'], timeout: 4000 })`,
  });
  const { child } = start(process.execPath, ['main.cjs'], { cwd, env: { TMPDIR: cwd } });
  await vi.waitUntil(() => existsSync(join(cwd, 'started')), { timeout: 60_000 });
  child.kill('SIGKILL');
  const hasStopped = () => Date.now() - statSync(join(cwd, 'beat')).mtimeMs > 1500;
  await expect.poll(hasStopped, { timeout: 40_000 }).toBe(true);
});

test('a million keys or items are cut at the breadth, and the next field survives', () => {
  const list = Array.from({ length: 1_000_000 }, (_, index) => index);
  const object = Object.fromEntries(list.map((index) => [`k${index}`, index]));
  const { log, records } = setup();
  log('wide', { list, set: new Set(list), map: new Map(list.entries()), object, last: 'kept' });
  log('sparse', { list: new Array(2 ** 32 - 1) });
  const [record, sparse] = records;
  expect(record.list.slice(9999)).toEqual([9999, '[cut 990000 items]']);
  expect(record.set).toEqual(record.list);
  expect(record.map['…']).toBe('[cut 990001 keys]');
  expect([Object.keys(record.object).length, record.object['…']]).toEqual([10_001, '[cut 990000 keys]']);
  expect(record.last).toBe('kept');
  expect(sparse.list).toHaveLength(10_001);
});

test('a non-blocking pipe with a slow reader gets every byte, in bounded memory', async () => {
  const { stdout, stderr } = await piped(
    `cologne.stdout({ sync: false });
    process.stdout._handle.setBlocking(false);
    for (let n = 0; n < 400; n++) log(n + '€😀'.repeat(30_000));
    gc();
    console.error(process.memoryUsage().heapUsed);`.replace(
      'gc()',
      `require('v8').setFlagsFromString('--expose-gc'); require('vm').runInNewContext('gc')()`,
    ),
    '(sleep 0.5; cat)',
  );
  expect(stdout === numbered(400, (n) => `[a] ${n}${'€😀'.repeat(30_000)}`)).toBe(true);
  expect(Number.parseInt(stderr, 10)).toBeLessThan(20_000_000);
});
