import { rmSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

const WEB = ['index.browser', 'index.edge'];
const EXTRAS = ['bridges', 'cobalt', 'http', 'network', 'process', 'register', 'routing', 'secrets', 'types'];
const TOOLS = ['conformance', 'testing', 'validate'];

const build = (format: 'esm' | 'cjs', names: string[], options?: Options): Options => ({
  entry: Object.fromEntries(names.map((name) => [name, `src/entries/${name}.ts`])),
  format,
  target: 'es2022',
  sourcemap: true,
  removeNodeProtocol: false,
  esbuildPlugins: [
    {
      // An entry asks for the provider by the package's name, so that a bundler for browsers gives it the browser's.
      name: 'provider',
      setup: (esbuild) =>
        esbuild.onResolve({ filter: /\/own\.js$/ }, () => ({ path: 'cologne', external: true })),
    },
  ],
  esbuildOptions(esbuild) {
    // The maps point at the package's one copy of src/.
    esbuild.sourcesContent = false;
    // Jest gives CommonJS code no `import()`.
    esbuild.supported = { 'dynamic-import': format === 'esm' };
    esbuild.logOverride = { 'empty-import-meta': 'silent' };
  },
  ...options,
});

// The builds run side by side, so none of them may clean the folder.
rmSync('dist', { recursive: true, force: true });

export default defineConfig([
  // These are one file each, so that a first line or a library's facade loads nothing else.
  build('esm', ['index', 'facade'], { splitting: false }),
  // These share chunks, so that a page gets the core once.
  build('esm', [...WEB, ...EXTRAS, ...TOOLS, 'network.browser', 'cli', 'conformance.child']),
  // `require('cologne')` gives the provider itself.
  build('cjs', ['index', ...WEB], { footer: { js: 'module.exports = module.exports.default;' } }),
  build('cjs', [...EXTRAS, ...TOOLS, 'facade']),
]);
