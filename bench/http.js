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

async function requestsASecond(node, options, seconds) {
  rmSync(file, { force: true });
  const server = spawn(node, [script('server.cjs'), JSON.stringify({ ...options, file })], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
  const next = async () => Number((await lines.next()).value);
  const report = execFileSync('wrk', ['-t1', '-c32', `-d${seconds}s`, `http://127.0.0.1:${await next()}/`]);
  server.stdin.end();
  const served = await next();
  if (!(countLines() >= served))
    throw new Error(`${options.contender} logged ${countLines()} of ${served} requests`);
  return Number(/Requests\/sec: +([\d.]+)/.exec(report)[1]);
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
