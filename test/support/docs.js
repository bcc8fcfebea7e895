import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { root, run, scratch } from './index.js';

const PACKAGES = [
  'pino',
  'winston',
  'debug',
  'proc-log',
  'express',
  'fastify',
  'socket.io',
  'socket.io-client',
  'vitest',
  '@types',
];

export const blocksOf = (page) =>
  [...readFileSync(join(root, page), 'utf8').matchAll(/^```(\w*) ?(.*)\n([\s\S]*?)^```$/gm)].map(
    ([, language, note, code]) => ({ language, note, code }),
  );

const toPattern = (output) =>
  new RegExp(`^${output.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '[\\s\\S]*?')}$`);

/**
 * Runs a page's examples in order, in one folder:
 * - `js` is a whole program, an ES module if it imports, and must exit with 0;
 * - `ts` is left to `typeCheckExamples`;
 * - `sh run` is run by bash, with `npx` finding the built command; plain `sh` is not run;
 * - a block marked `file=NAME` is saved under that name for later ones, and not run;
 * - `text output` is what the example before it prints on both streams, with `…` for any text.
 */
export async function runExamples(page, env = {}) {
  const cwd = scratch({ 'package.json': '{}' }, PACKAGES);
  const tool = (name, script) => `${name}) shift; node ${JSON.stringify(join(root, script))} "$@";;`;
  const npx = `npx() { case $1 in ${tool('cologne', 'dist/cli.js')} ${tool('vitest', 'node_modules/vitest/vitest.mjs')} *) return 127;; esac; }`;
  let printed;
  for (const [index, { language, note, code }] of blocksOf(page).entries()) {
    const save = (name) => {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), code);
      return name;
    };
    let command;
    if (note.startsWith('file=')) save(note.slice(5));
    else if (note === 'output') expect(printed, `${page}: output of an example`).toMatch(toPattern(code));
    else if (language === 'js')
      command = `node ${save(`example${index}.${/^import /m.test(code) ? 'mjs' : 'cjs'}`)}`;
    else if (language === 'sh' && note === 'run') command = `${npx}\n${code}`;
    if (!command) continue;
    const result = await run('bash', ['-ec', `exec 2>&1\n${command}`], { cwd, env: { TZ: 'UTC', ...env } });
    expect(result.code, `${page}:\n${code}\n${result.stdout}`).toBe(0);
    printed = result.stdout;
  }
}

/** Gives the `ts` examples of all pages to one run of the strict type checker. */
export async function typeCheckExamples(pages) {
  const files = {};
  for (const page of pages) {
    for (const [index, { language, note, code }] of blocksOf(page).entries()) {
      if (note.startsWith('file=')) files[`${page}/${note.slice(5)}`] = code;
      else if (language === 'ts') files[`${page}/example${index}.mts`] = code;
    }
  }
  // The recipes need packages of their own, so the interop tests compile those.
  const examples = Object.keys(files).filter((name) => name.endsWith('.mts') && !name.includes('recipes'));
  const flags = '--strict --noEmit --skipLibCheck --module nodenext --types node'.split(' ');
  const cwd = scratch({ 'package.json': '{}', ...files }, PACKAGES);
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  return { examples, ...(await run(process.execPath, [tsc, ...flags, ...examples], { cwd })) };
}
