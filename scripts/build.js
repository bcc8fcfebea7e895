// Builds dist/, for `import` and for `require`. Each file of src/entries becomes a file of its name.
import { readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { link } from './common.js';
import { writeDeclarations } from './declarations.js';

const TOOLS = ['validate', 'testing', 'conformance'];
const PROGRAMS = ['cli', 'conformance.child'];
const PROVIDERS = ['index', 'index.browser'];
const entries = readdirSync('src/entries').map((file) => file.replace(/\.ts$/, ''));
// The facade is for libraries, and has to stay a few hundred bytes that load nothing.
const extras = entries.filter((name) => ![...TOOLS, ...PROGRAMS, ...PROVIDERS, 'facade'].includes(name));
const forNode = (names) => names.filter((name) => !name.endsWith('.browser'));

const bundle = (format, options) =>
  build({
    bundle: true,
    format,
    target: 'es2022',
    platform: 'node',
    packages: 'external',
    outdir: 'dist',
    outExtension: { '.js': format === 'cjs' ? '.cjs' : '.js' },
    logOverride: { 'empty-import-meta': 'silent' },
    // Some test runners give CommonJS code no `import()`.
    supported: { 'dynamic-import': format === 'esm' },
    ...options,
  });
const files = (names) => names.map((name) => `src/entries/${name}.ts`);

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  bundle('esm', { entryPoints: { common: 'common:esm' }, plugins: [link()] }),
  bundle('esm', { entryPoints: files([...PROVIDERS, ...extras]), plugins: [link('esm')] }),
  bundle('esm', {
    entryPoints: files([...TOOLS, ...PROGRAMS]),
    plugins: [link('esm')],
    splitting: true,
    chunkNames: 'tools.[hash]',
  }),
  bundle('esm', { entryPoints: files(['facade']) }),
  bundle('cjs', {
    entryPoints: { index: 'provider:node', 'index.browser': 'provider:browser' },
    plugins: [link()],
  }),
  bundle('cjs', { entryPoints: files([...forNode(extras), 'testing']), plugins: [link('cjs')] }),
  // These need no provider, so requiring one of them must not make it.
  bundle('cjs', { entryPoints: files(['facade', 'validate', 'conformance']) }),
]);
writeDeclarations([...forNode(extras), ...TOOLS, 'facade']);
