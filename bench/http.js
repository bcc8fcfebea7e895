import { execFileSync, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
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

/** Starts a server and warms it up, since a real one runs for long. */
async function startServer(execPath, options) {
  const log = `${file}.${options.contender}`;
  rmSync(log, { force: true });
  const server = fork(script('server.cjs'), [JSON.stringify({ ...options, file: log })], { execPath });
  const [port] = await once(server, 'message');
  // Left to the scheduler, the two trade places, and a figure moves by half.
  execFileSync('taskset', ['-apc', '0', `${server.pid}`]);
  const totals = async (isLast = false) => server.send(isLast) && (await once(server, 'message'))[0];

  /** Requests for each second of the server's own processor time. On few cores, wrk sets the pace of the clock. */
  async function measure(duration = 1) {
    const before = await totals();
    execFileSync('taskset', ['-c', '1', 'wrk', '-t1', '-c32', `-d${duration}s`, `http://127.0.0.1:${port}/`]);
    const after = await totals();
    return (after.served - before.served) / (after.seconds - before.seconds);
  }

  async function stop() {
    const { served } = await totals(true);
    server.disconnect();
    if (!(countLines(log) >= served))
      throw new Error(`${options.contender} logged ${countLines(log)} of ${served} requests`);
  }

  await measure(2);
  return { measure, stop };
}

async function ratio(node) {
  const [destination] = await fastestDestinations(async (tried) => {
    const server = await startServer(node, { contender: 'pino', destination: tried });
    return server.measure(2).finally(server.stop);
  });
  const servers = [
    await startServer(node, { contender: 'cologne' }),
    await startServer(node, { contender: 'pino', destination }),
  ];
  const [ours, pino] = await interleave(
    servers.map(({ measure }) => measure),
    21,
  );
  for (const { stop } of servers) await stop();
  return median(ours.map((rate, round) => rate / pino[round]));
}

export async function http() {
  if (spawnSync('wrk').error || spawnSync('taskset').error)
    return console.log('\nThe HTTP case needs wrk and taskset on the PATH.');
  const cells = [];
  for (const { path } of NODES) cells.push(times(await ratio(path)));
  row('`cologne/http` against pino-http', ...cells);
}
