import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { sizeOf } from '../scripts/size.js';
import { file, interleave, logRecords, median, node, row, script, table, times } from './harness.js';

const medianOf = (results, key) => median(results.map((result) => result[key]));

const PARTS = {
  async disabled() {
    const [ours, empty] = await interleave(
      ['cologne', 'empty'].map((which) => () => node('disabled.cjs', which)),
    );
    const [a, b] = [ours, empty].map((results) => medianOf(results, 'nanoseconds').toFixed(1));
    row(
      'a disabled level',
      `${a} ns and ${medianOf(ours, 'bytes').toFixed(2)} bytes a call; an empty function ${b} ns`,
    );
  },

  async start() {
    for (const to of ['file', 'pipe']) {
      const output = to === 'file' ? openSync(file, 'w') : 'pipe';
      const job = (which) => () =>
        Number(
          spawnSync(process.execPath, [script('start.cjs'), which], {
            stdio: ['ignore', output, output, 'pipe'],
          }).output[3],
        );
      const [ours, pino] = (await interleave([job('cologne'), job('pino')], 31)).map(median);
      if (to === 'file') closeSync(output);
      row(
        `\`require\` and a first line to a ${to}`,
        `${ours.toFixed(1)} ms; pino ${pino.toFixed(1)} ms; ${times(ours / pino)}`,
      );
    }
  },

  async size() {
    row('`cologne/facade`, minified and gzipped', `${await sizeOf('cologne/facade')} B`);
    row('the browser core, minified and gzipped', `${await sizeOf('cologne')} B`);
  },

  async validate() {
    logRecords('cologne', 'flat', 1_000_000);
    const job =
      (...args) =>
      () => {
        const start = performance.now();
        execFileSync(process.execPath, [...args, file], { stdio: 'ignore' });
        return (performance.now() - start) / 1000;
      };
    const [ours, bare] = (
      await interleave([job(script('../dist/cli.js'), 'validate'), job(script('validate-floor.cjs'))])
    ).map(median);
    row(
      '`cologne validate`, a million lines',
      `${ours.toFixed(2)} s; a bare parse loop ${bare.toFixed(2)} s; ${times(bare / ours)} its speed`,
    );
  },

  async scale() {
    const [one, ten] = await interleave(
      [1e6, 1e7].map((count) => () => logRecords('cologne', 'flat', count)),
      3,
    );
    const peak = (results) => `${Math.round(medianOf(results, 'peak') / 1e6)} MB`;
    const ratio = times(medianOf(ten, 'seconds') / medianOf(one, 'seconds'));
    row(
      'ten million records against one million',
      `${ratio} the time; peak memory ${peak(ten)} against ${peak(one)}`,
    );
  },
};

export async function others(wanted) {
  const names = Object.keys(PARTS).filter(wanted);
  if (names.length > 0) table('case', 'result');
  for (const name of names) await PARTS[name]();
}
