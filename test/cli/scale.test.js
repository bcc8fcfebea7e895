import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratch, start } from '../support/index.js';
import { CLI, line, sees } from './support.js';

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

test('a long run shows progress on a terminal, and erases it', async () => {
  const cwd = scratch({ 'terminal.cjs': 'process.stderr.isTTY = true;' });
  const { child, done } = start(process.execPath, ['-r', './terminal.cjs', CLI, 'validate'], {
    cwd,
    input: null,
    env: { TERM: 'xterm' },
  });
  const feeding = setInterval(() => child.stdin.write(line()), 20);
  await sees(child.stderr, ' MB  <stdin>');
  clearInterval(feeding);
  child.stdin.end();
  const { stdout, stderr } = await done;
  expect(stdout).toMatch(/^Valid: \d+ records?\.\n$/);
  expect(stderr).toMatch(/\d lines? .*\r\x1b\[K$/s);
});
