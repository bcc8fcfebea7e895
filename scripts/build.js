// Builds dist/: each file of src/entries becomes one self-contained bundle for `import` and one for `require`.
import { readdirSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'tsup';
import { writeDeclarations } from './declarations.js';

const names = readdirSync('src/entries').map((file) => file.replace(/\.ts$/, ''));
const cores = ['index', 'index.browser'];
const others = names.filter((name) => !cores.includes(name) && name !== 'cli');

// The other entries reach the core through the package's own name: they share its state, and a bundler
// that targets browsers gives them the browser core.
const shareCore = {
  name: 'share-core',
  setup(bundler) {
    bundler.onResolve({ filter: /\/index\.js$/ }, ({ path, importer }) =>
      resolve(dirname(importer), path) === resolve('src/entries/index.js')
        ? { path: 'cologne', external: true }
        : undefined,
    );
  },
};

const bundle = (entries, format, options) =>
  entries.length > 0 &&
  build({
    entry: Object.fromEntries(entries.map((name) => [name, `src/entries/${name}.ts`])),
    format,
    target: 'es2022',
    config: false,
    silent: true,
    splitting: false,
    removeNodeProtocol: false,
    esbuildPlugins: [shareCore],
    esbuildOptions(esbuild) {
      // Some test runners give CommonJS code no `import()`.
      if (format === 'cjs') esbuild.supported = { 'dynamic-import': false };
    },
    ...options,
  });

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  bundle([...cores, ...others], 'esm'),
  bundle(names.includes('cli') ? ['cli'] : [], 'esm', { banner: { js: '#!/usr/bin/env node' } }),
  bundle(cores, 'cjs', { footer: { js: 'module.exports = module.exports.default;' } }),
  bundle(
    others.filter((name) => !name.endsWith('.browser')),
    'cjs',
  ),
]);
writeDeclarations(others.filter((name) => !name.endsWith('.browser')));
