import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { countLines, file, interleave, logRecords, median, row, script, times } from './harness.js';

const LINES = 100_000;
const COLOGNE = [script('../dist/cli.js'), 'pretty', '--color'];
const PINO_PRETTY = [script('../node_modules/pino-pretty/bin.js'), '--colorize'];
/** pino-pretty draws our lines only when it is told their keys. */
const OUR_KEYS = ['--messageKey=message', '--levelKey=_levelString', '--timestampKey=_timestamp'];

const REPORT = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

/** Draws the file `copies` times over from a pipe, and fails unless each record gave a line or more. */
function draw(args, copies = 1) {
  const drawn = `${file}.txt`;
  const output = openSync(drawn, 'w');
  const command = `cat ${'"$0" '.repeat(copies)} | "$@"`;
  const { stderr } = spawnSync('sh', ['-c', command, file, process.execPath, '--import', REPORT, ...args], {
    stdio: ['ignore', output, 'pipe'],
  });
  closeSync(output);
  if (countLines(drawn) < LINES * copies) throw new Error(`${args[0]} left lines out: ${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr);
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: Math.round((maxRSS * 1024) / 1e6) };
}

/** Prints the rows of `cologne pretty`: its speed beside pino-pretty's, by CPU time, and its memory. */
export async function pretty() {
  for (const [logger, keys] of [
    ['pino', []],
    ['cologne', OUR_KEYS],
  ]) {
    for (const workload of ['flat', 'nested']) {
      await logRecords(logger, workload, LINES, { to: file });
      const jobs = [COLOGNE, [...PINO_PRETTY, ...keys]].map((args) => () => draw(args).seconds);
      const [ours, theirs] = (await interleave(jobs)).map(median);
      row(
        `\`cologne pretty\`, ${LINES.toLocaleString('en-US')} ${workload} lines of ${logger}`,
        `${ours.toFixed(2)} s; pino-pretty ${theirs.toFixed(2)} s; ${times(theirs / ours)} its speed`,
      );
    }
  }
  const [once, tenfold] = [1, 10].map((copies) => draw(COLOGNE, copies).megabytes);
  row('`cologne pretty`, peak memory', `${once} MB for those lines; ${tenfold} MB for ten times as many`);
}
