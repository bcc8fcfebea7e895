import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fstatSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { type Job, NOTES, type Note, type Outcome } from './job.js';
import { childProgram } from './locate.js';
import { endWithUs } from './orphans.js';

// A provider in an endless loop may also print, or allocate, without end.
const MAX_PRINTED_MB = 64;
const MAX_HEAP_MB = 512;

async function supervise(job: Job, output: number, cwd: string): Promise<Outcome> {
  const args = [`--max-old-space-size=${MAX_HEAP_MB}`, childProgram(), JSON.stringify(job)];
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', output, output, 'pipe'] });
  endWithUs(child);
  let step = 'starting Node';
  let outcome: Outcome | undefined;
  let claims: Outcome['claims'];
  let stopped: string | undefined;
  let deadline: NodeJS.Timeout | undefined;
  const stop = (why: string) => {
    stopped ??= why;
    child.kill('SIGKILL');
  };

  createInterface({ input: child.stdio[NOTES] as Readable }).on('line', (line) => {
    // The clock starts with the first note: a busy machine's slow start is not the provider's fault.
    deadline ??= setTimeout(stop, job.timeout, `did not finish within ${job.timeout} ms`);
    try {
      const note: Note = JSON.parse(line);
      if ('step' in note) step = note.step;
      else if ('claims' in note) claims = note.claims;
      else outcome ??= note.outcome;
    } catch {
      stop(`wrote to file descriptor ${NOTES}, which the kit uses`);
    }
  });
  const meter = setInterval(() => {
    if (fstatSync(output).size > MAX_PRINTED_MB * 2 ** 20) stop(`printed more than ${MAX_PRINTED_MB} MB`);
  }, 100);

  try {
    const [code, signal] = await once(child, 'close');
    const ending = stopped ?? `ended the process with ${signal ?? `exit code ${code}`}`;
    return { ...(outcome ?? { status: 'fail', reason: `${step}: ${ending}` }), claims };
  } finally {
    clearTimeout(deadline);
    clearInterval(meter);
  }
}

/** Runs a job in a process of its own, so that nothing the provider does can reach another rule. */
export async function isolate(job: Omit<Job, 'printed'>, cwd: string): Promise<Outcome> {
  const folder = mkdtempSync(join(tmpdir(), 'cologne-conform-'));
  // A file, because Node writes to one synchronously, and the child can read back what it printed.
  const printed = join(folder, 'printed');
  const output = openSync(printed, 'a');
  try {
    return await supervise({ ...job, printed }, output, cwd);
  } finally {
    closeSync(output);
    rmSync(folder, { recursive: true, force: true });
  }
}
