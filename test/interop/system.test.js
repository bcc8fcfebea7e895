import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Loggers } from 'cologne';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseLines, run, scratch, setup, start } from '../support/index.js';
import { succeed } from '../support/packed.js';

describe("Debian's logrotate", () => {
  const rotate = (cwd, directives) => {
    writeFileSync(join(cwd, 'conf'), `${join(cwd, 'app.log')} {\nrotate 9\n${directives}\n}\n`, {
      mode: 0o644,
    });
    return succeed('/usr/sbin/logrotate', ['--force', '--state', 'state', 'conf'], { cwd });
  };
  const oldestFirst = (cwd) =>
    readdirSync(cwd)
      .filter((name) => name.startsWith('app.log'))
      .sort()
      .reverse()
      .map((name) => parseLines(readFileSync(join(cwd, name), 'utf8')));

  test('renames the file under a busy process, which reopens on SIGHUP and loses nothing', async () => {
    const cwd = scratch({
      'app.cjs': `const cologne = require('cologne'), file = new cologne.Loggers.File({ file: 'app.log' });
        cologne.addLogger(file);
        let n = 0;
        const burst = () => { for (let i = 0; i < 50; i++) cologne('a')('x', { n: n++ }); };
        const timer = setInterval(burst, 1);
        process.on('SIGHUP', () => { burst(); file.reopen(); burst(); console.log('reopened'); });
        process.stdin.resume().on('end', () => { clearInterval(timer); console.error(String(n)); });
        console.log('ready');`,
    });
    const { child, done } = start(process.execPath, ['app.cjs'], { cwd, input: null });
    await once(child.stdout, 'data');
    for (let round = 0; round < 3; round++) {
      await Promise.all([
        once(child.stdout, 'data'),
        rotate(cwd, `create\npostrotate\nkill -HUP ${child.pid}\nendscript`),
      ]);
    }
    child.stdin.end();
    const count = Number((await done).stderr);
    const files = oldestFirst(cwd);
    expect(files.map((records) => records.length > 0)).toEqual([true, true, true, true]);
    expect(files.flat().map(({ n }) => n)).toEqual(Array.from({ length: count }, (_, n) => n));
  });

  test('copies and truncates the file, and writing goes on from its start', async () => {
    const cwd = scratch();
    const { provider, log } = setup({ loggers: [new Loggers.File({ file: join(cwd, 'app.log') })] });
    log('before');
    await provider.flush();
    await rotate(cwd, 'copytruncate');
    log('after');
    await provider.close();
    expect(oldestFirst(cwd)).toMatchObject([[{ message: 'before' }], [{ message: 'after' }]]);
  });
});

test('a real disk fills and is freed: one report, a fresh line, and the count of the lost', async ({
  skip,
}) => {
  const disk = join(scratch(), 'disk');
  mkdirSync(disk);
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=64k', 'tmpfs', disk]).status !== 0)
    skip('mounting needs root');
  const { provider, log, errors } = setup({ loggers: [new Loggers.File({ file: join(disk, 'app.log') })] });
  onTestFinished(() => provider.close().then(() => void execFileSync('umount', [disk])));
  writeFileSync(join(disk, 'ballast'), Buffer.alloc(40_000));
  for (let n = 0; n < 1000; n++) log('x');
  await provider.flush();
  rmSync(join(disk, 'ballast'));
  log.error('resumed');

  const lines = readFileSync(join(disk, 'app.log'), 'utf8').split(/(?<=\n)/);
  const [cut, ...after] = lines.splice(-3);
  expect(cut).not.toMatch(/}\n$/);
  expect(parseLines(after.join(''))).toMatchObject([
    { lost: 1000 - parseLines(lines.join('')).length },
    { message: 'resumed' },
  ]);
  expect(errors).toMatchObject([{ code: 'ENOSPC' }]);
});

describe('on a real terminal', () => {
  const onTerminal = async (source, env) => {
    const cwd = scratch({ 'app.cjs': source });
    const command = `${JSON.stringify(process.execPath)} app.cjs`;
    return (
      await run('script', ['-qec', command, '/dev/null'], { cwd, env: { TERM: 'xterm-256color', ...env } })
    ).stdout;
  };
  const LOG = `require('cologne')('a')('x');`;

  test.for([
    [{}, /\x1b\[36mINFO/],
    [{ NO_COLOR: '1' }, /^[\d:.]+ INFO +a +x\r\n$/],
    [{ COLOGNE_FORMAT: 'json' }, /^{"_timestamp"/],
  ])('the default follows %j', async ([env, output]) => expect(await onTerminal(LOG, env)).toMatch(output));

  test('a worker is pretty too', async () => {
    expect(
      await onTerminal(`new (require('worker_threads').Worker)(${JSON.stringify(LOG)}, { eval: true });`),
    ).toContain('\x1b[36mINFO');
  });
});
