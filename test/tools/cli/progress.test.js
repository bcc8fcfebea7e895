import { expect, test } from 'vitest';
import { scratch, start } from '../../support/index.js';
import { CLI, line, sees } from './support.js';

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
