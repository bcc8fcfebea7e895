import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parseLines, root, run } from '../support/index.js';
import { outside } from '../support/packed.js';

const runtimes = join(root, 'test/interop/runtimes');
const binary = (path) => join(runtimes, 'node_modules', path);
const place = outside();

const PROGRAM = `
  const log = process.logging('library');
  const folder = process.argv.at(-1);
  async function main() {
    await cologne.withContext({ id: 1 }, async () => {
      await new Promise((resolve) => setTimeout(resolve, 1));
      log.warn('hello %who', { who: new Map([['a', 1n]]), error: new Error('e', { cause: 1 }) });
    });
    const memory = new cologne.Loggers.Memory();
    cologne.configure({ loggers: [memory, new cologne.Loggers.File({ file: folder + '/old.log', rotate: { size: 10, gzip: true } })] });
    log('first');
    log('second');
    await cologne.close();
    console.log(String(validate(memory.records[0]).valid));
    cologne.configure({ loggers: [new cologne.Loggers.File({ file: folder + '/app.log' })] });
    for (let n = 0; n < 1000; n++) log('line', { n });
    process.exit(3);
  }
  main();`;

let cwd;
beforeAll(async () => {
  cwd = await place.install(await place.tarball(), {
    'app.mjs': `import 'cologne/register'; import cologne from 'cologne'; import { validate } from 'cologne/validate';${PROGRAM}`,
    'app.cjs': `const cologne = (process.logging = require('cologne')); const { validate } = require('cologne/validate');${PROGRAM}`,
  });
});
afterAll(place.remove);

const COMMANDS = {
  node24: [binary('node24/bin/node')],
  node26: [binary('node26/bin/node')],
  bun: [binary('@oven/bun-linux-x64/bin/bun'), '--no-install'],
  deno: [binary('@deno/linux-x64-glibc/deno'), 'run', '--cached-only', '-R', '-W', '-E'],
};

test.for(Object.keys(COMMANDS).flatMap((name) => ['app.mjs', 'app.cjs'].map((file) => [name, file])))(
  'the packed package works on %s, from %s',
  async ([name, file]) => {
    const [command, ...flags] = COMMANDS[name];
    const folder = join(cwd, `${name}-${file}-logs`);
    const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
    const { code, stdout, stderr } = await run(command, [...flags, file, folder], { cwd, env });
    expect([code, stdout], stderr).toEqual([3, 'true\n']);
    expect(parseLines(stderr)).toMatchObject([
      { _level: 4, message: 'hello {"a":"1"}', id: 1, error: { cause: 1 } },
    ]);
    expect(parseLines(readFileSync(join(folder, 'app.log'), 'utf8'))).toHaveLength(1000);
    const archive = readdirSync(folder).find((found) => found.endsWith('.gz'));
    expect(parseLines(gunzipSync(readFileSync(join(folder, archive))).toString())).toMatchObject([
      { message: 'first' },
    ]);
  },
);
