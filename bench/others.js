import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sizeOf } from '../scripts/size.js';
import {
  compare,
  file,
  interleave,
  logRecords,
  median,
  node,
  rateOf,
  row,
  script,
  table,
  times,
} from './harness.js';
import { pretty } from './pretty.js';

const medianOf = (results, key) => median(results.map((result) => result[key]));

/** What a flat line costs with each value of an option, against one without it. */
async function costsOf(option, values) {
  const job = (value) => () => rateOf('cologne', 'flat', 400_000, { [option]: value });
  const ratios = await compare(job(undefined), values.map(job));
  return values.map((value, index) => `\`${value}\` ${times(ratios[index])}`).join(', ');
}

const PARTS = {
  async disabled() {
    const results = await interleave(
      ['cologne', 'empty', 'scoped', 'lookUp'].map((which) => () => node('disabled.cjs', which)),
    );
    const [ours, empty, scoped, lookUp] = results.map((each) => medianOf(each, 'nanoseconds').toFixed(1));
    row(
      'a disabled level',
      `${ours} ns and ${medianOf(results[0], 'bytes').toFixed(2)} bytes a call; an empty function ${empty} ns`,
    );
    row('a disabled level under `withLevel`', `${scoped} ns; one look-up of the async context ${lookUp} ns`);
  },

  async start() {
    // Any package with an exports map pays this, and pino has none.
    const empty = join(dirname(file), 'node_modules/empty');
    mkdirSync(empty, { recursive: true });
    writeFileSync(join(empty, 'package.json'), '{ "exports": "./index.js" }');
    writeFileSync(join(empty, 'index.js'), '');
    for (const to of ['file', 'pipe']) {
      const output = to === 'file' ? openSync(file, 'w') : 'pipe';
      const job = (which) => () =>
        Number(
          spawnSync(process.execPath, [script('start.cjs'), which], {
            stdio: ['ignore', output, output, 'pipe'],
            env: { NODE_PATH: dirname(empty) },
          }).output[3],
        );
      const [ours, pino, least] = (await interleave(['cologne', 'pino', 'empty'].map(job), 31)).map(median);
      if (to === 'file') closeSync(output);
      row(
        `\`require\` and a first line to a ${to}`,
        `${ours.toFixed(1)} ms; pino ${pino.toFixed(1)} ms; ${times(ours / pino)}. An empty package ${least.toFixed(1)} ms`,
      );
    }
  },

  async objects() {
    const job = (options) => () => rateOf('cologne', 'nested', 250_000, options);
    const [ratio] = await compare(job({}), [job({ objects: true })]);
    row('nested objects, to a logger that takes records', `${times(ratio)} the time of a line in a file`);
  },

  async dialects() {
    const costs = await costsOf('dialect', ['gcp', 'aws', 'datadog', 'ecs']);
    row('five flat fields, in a dialect', `${costs} the time of plain JSON`);
  },

  async rules() {
    const costs = await costsOf('extra', ['onlyIn', 'serializers', 'secrets']);
    row('five flat fields, with an option', `${costs} the time without`);
    for (const workload of ['percent', 'escapes', 'newKeys']) {
      const sizes = [1, 10].map(
        (size) => () => rateOf('cologne', workload, 20_000, { extra: 'secrets', size }),
      );
      const [usual, tenfold] = (await interleave(sizes, 3)).map((results) =>
        (1e6 / median(results)).toFixed(1),
      );
      row(
        `\`secrets\` on the case \`${workload}\``,
        `${usual} µs a record; at ten times the size ${tenfold} µs`,
      );
    }
  },

  async size() {
    row('`cologne/facade`, minified and gzipped', `${await sizeOf('cologne/facade')} B`);
    row('the browser core, minified and gzipped', `${await sizeOf('cologne')} B`);
  },

  async validate() {
    await logRecords('cologne', 'flat', 1_000_000, { to: file });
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

  pretty,

  async validateMemory() {
    await logRecords('cologne', 'flat', 1_000_000, { to: file });
    const report =
      'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
    const peak = (copies) => {
      const command = `cat ${'"$1" '.repeat(copies)} | "$0" --import "$2" "$3" validate 2>&1 >/dev/null`;
      const kibibytes = execFileSync('sh', [
        '-c',
        command,
        process.execPath,
        file,
        report,
        script('../dist/cli.js'),
      ]);
      return `${Math.round((Number.parseInt(kibibytes, 10) * 1024) / 1e6)} MB`;
    };
    row('`cologne validate`, peak memory', `${peak(1)} for a million lines; ${peak(10)} for ten million`);
  },

  async network() {
    for (const name of ['HttpLogger', 'OtlpLogger']) {
      const [early, late] = node('outage.cjs', name);
      const cost = ({ nanoseconds, heap }) =>
        `${Math.round(nanoseconds)} ns a record and ${Math.round(heap / 1e6)} MB of heap`;
      row(`\`${name}\`, collector down`, `first 500,000: ${cost(early)}; last of 3 million: ${cost(late)}`);
    }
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
