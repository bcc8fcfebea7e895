import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import {
  countLines,
  fastestDestinations,
  file,
  interleave,
  median,
  NODES,
  row,
  script,
  times,
} from './harness.js';

/** Requests for each second of the server's own processor time. On few cores, wrk sets the pace of the clock. */
export async function requestsASecond(node, options, duration) {
  rmSync(file, { force: true });
  const server = spawn(node, [script('server.cjs'), JSON.stringify({ ...options, file })], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value);
  execFileSync('wrk', ['-t1', '-c32', `-d${duration}s`, `http://127.0.0.1:${await next()}/`]);
  server.stdin.end();
  const { served, seconds } = await next();
  if (!(countLines() >= served))
    throw new Error(`${options.contender} logged ${countLines()} of ${served} requests`);
  return served / seconds;
}

export async function http() {
  if (spawnSync('wrk').error) return console.log('\nThe HTTP case needs wrk on the PATH.');
  const cells = [];
  for (const { path } of NODES) {
    const run = (contender, destination) => requestsASecond(path, { contender, destination }, 2);
    const [destination] = await fastestDestinations((tried) => run('pino', tried));
    const [ours, pino] = (await interleave([() => run('cologne'), () => run('pino', destination)], 9)).map(
      median,
    );
    cells.push(times(ours / pino));
  }
  row('`cologne/http` against pino-http', ...cells);
}
