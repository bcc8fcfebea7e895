import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import {
  countLines,
  describe,
  fastestDestination,
  file,
  interleave,
  median,
  row,
  script,
  table,
  times,
} from './harness.js';

async function requestsASecond(options, seconds) {
  rmSync(file, { force: true });
  const server = spawn(process.execPath, [script('server.cjs'), JSON.stringify({ ...options, file })], {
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
  if (spawnSync('wrk').error) return console.log('\nThe HTTP cases need wrk on the PATH.');
  table('thousand requests a second', 'Cologne', 'pino', 'ratio', "pino's destination");
  for (const middleware of [false, true]) {
    const destination = await fastestDestination((tried) =>
      requestsASecond({ contender: 'pino', middleware, destination: tried }, 2),
    );
    const jobs = ['cologne', 'pino'].map(
      (contender) => () => requestsASecond({ contender, middleware, destination }, 2),
    );
    const [ours, pino] = (await interleave(jobs, 21)).map(median);
    const name = middleware ? '`cologne/http` against pino-http' : 'one line a request';
    row(name, (ours / 1000).toFixed(1), (pino / 1000).toFixed(1), times(ours / pino), describe(destination));
  }
}
