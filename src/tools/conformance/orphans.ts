import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';

// The kit ends a process that hangs. If the kit is itself killed, a provider in an endless loop would spin for
// good. So one small process is told of each child's start and end, and ends those left when its input closes.
const PROGRAM = `const running = new Set();
require('node:readline').createInterface({ input: process.stdin })
  .on('line', (pid) => running.delete(pid) || running.add(pid))
  .on('close', () => running.forEach((pid) => { try { process.kill(pid, 'SIGKILL'); } catch {} }));`;

let input: Socket | undefined;

function start(): Socket {
  const watcher = spawn(process.execPath, ['--eval', PROGRAM], {
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  watcher.on('error', () => {}).unref();
  return (watcher.stdin as Socket).on('error', () => {}).unref();
}

/** Makes sure that `child` does not outlive this process. */
export function endWithUs(child: ChildProcess): void {
  const tell = () => {
    input ??= start();
    input.write(`${child.pid}\n`);
  };
  if (child.pid) tell();
  child.once('exit', tell);
}
