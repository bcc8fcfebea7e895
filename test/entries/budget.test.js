import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sizeOf } from '../../scripts/size.js';
import { root, run, scratch } from '../support/index.js';

test.for([
  ['cologne/facade', 600],
  ['cologne', 20_000],
])('%s adds at most %i bytes to a page', async ([entry, budget]) => {
  expect(await sizeOf(entry)).toBeLessThanOrEqual(budget);
});

test.for(['2>err.log', '2>&1 >&3 | cat >err.log'])(
  "a first line (%s) loads one file, and none of Node's HTTP, TLS or zlib modules",
  async (redirection) => {
    const cwd = scratch({
      'app.cjs': `const before = new Set(process.moduleLoadList);
      const cologne = require('cologne');
      cologne('a')('to stderr');
      cologne.addLogger(new cologne.Loggers.File({ file: 'app.log', rotate: { size: '1MB' } }));
      cologne('a').error('to a file');
      const builtIns = process.moduleLoadList.filter((name) => !before.has(name)).map((name) => name.split(' ').at(-1));
      require('fs').writeSync(1, JSON.stringify({ builtIns, files: Object.keys(require.cache).slice(1) }));`,
    });
    const { stdout } = await run('sh', ['-c', `exec 3>&1; "$0" app.cjs ${redirection}`, process.execPath], {
      cwd,
    });
    const { builtIns, files } = JSON.parse(stdout);
    expect(files).toEqual([expect.stringMatching(/dist\/index\.cjs$/)]);
    expect(builtIns.filter((name) => /^(dgram|dns|tls|https?|zlib|crypto)$/.test(name))).toEqual([]);
  },
);

test.for(['routing', 'http', 'bridges', 'network', 'cobalt', 'process', 'secrets', 'facade'])(
  'cologne/%s loads no dependency',
  async (entry) => {
    const { stdout } = await run(process.execPath, [
      '-p',
      `require('cologne/${entry}'); JSON.stringify(Object.keys(require.cache))`,
    ]);
    expect(JSON.parse(stdout).filter((file) => !/dist\/\w+\.cjs$/.test(file))).toEqual([]);
  },
);

test('each CommonJS file is strict, as the modules that it is built from are', () => {
  const sloppy = readdirSync(join(root, 'dist')).filter(
    (name) =>
      name.endsWith('.cjs') && !readFileSync(join(root, 'dist', name), 'utf8').startsWith('"use strict"'),
  );
  expect(sloppy).toEqual([]);
});
