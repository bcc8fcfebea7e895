// Builds dist/, for `import` and for `require`. Each file of src/entries becomes a file of its name.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { edgeForRequire, link } from './common.js';
import { writeDeclarations } from './declarations.js';
import { shrink } from './shrink.js';

const TOOLS = ['validate', 'testing', 'conformance'];
const PROGRAMS = ['cli', 'conformance.child'];
const PROVIDERS = ['index', 'index.browser', 'index.edge'];
const entries = readdirSync('src/entries').map((file) => file.replace(/\.ts$/, ''));
// The facade is for libraries, and has to stay a few hundred bytes that load nothing.
const extras = entries.filter((name) => ![...TOOLS, ...PROGRAMS, ...PROVIDERS, 'facade'].includes(name));
const forNode = (names) => names.filter((name) => !name.endsWith('.browser'));

// Only the core and the extras use these members. An application's minifier cannot know that, and in a page they weigh 300 B.
const INTERNAL =
  `policy delivering top multiplexer left displaced outlets put redactor writeItems storage threshold report arg
  revision below enter addFields masks weight setAll addOwn inError settle bare stamp cut bound letter ambient
  names createStorage outer startLine defaultLogger fallback adopt cost build finish standardLogger memo
  destination release show tap drop`.split(/\s+/);
// The commonest members get the commonest letters, which compress best.
const SHORT = 'teirsnolahcfdpgmubyjwOSvxkLNAEzqCRFMTIDPBJHUGVWKYXQZ';

const bundle = (format, options) =>
  build({
    bundle: true,
    format,
    target: 'es2022',
    platform: 'node',
    packages: 'external',
    minifySyntax: true,
    mangleProps: new RegExp(`^(${INTERNAL.join('|')})$`),
    mangleCache: Object.fromEntries(INTERNAL.map((name, index) => [name, SHORT[index]])),
    outdir: 'dist',
    outExtension: { '.js': format === 'cjs' ? '.cjs' : '.js' },
    logOverride: { 'empty-import-meta': 'silent' },
    // Some test runners give CommonJS code no `import()`.
    supported: { 'dynamic-import': format === 'esm' },
    ...options,
  });
const files = (names) => names.map((name) => `src/entries/${name}.ts`);

/** The kit runs each rule in a child process, which is an ES module. Its parent needs only their list, as data. */
const ruleList = {
  name: 'rule list',
  setup(bundler) {
    bundler.onLoad({ filter: /conformance.rules.index\.ts$/ }, async ({ path }) => {
      const { outputFiles } = await bundle('esm', {
        entryPoints: [path],
        mangleProps: undefined,
        write: false,
      });
      const { RULES } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
      return { contents: `export const RULES = ${JSON.stringify(RULES)};` };
    });
  },
};

/** Only `import` has to go round Node's own way to `node:fs`. */
const plainFs = {
  name: 'plain fs',
  setup: (bundler) =>
    bundler.onLoad({ filter: /stream.fs\.ts$/ }, () => ({
      contents: "export const fs = require('node:fs');",
    })),
};

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  bundle('esm', { entryPoints: { common: 'common:esm' }, plugins: [link()] }),
  bundle('esm', { entryPoints: files([...PROVIDERS, ...extras]), plugins: [link('esm')] }),
  bundle('esm', {
    entryPoints: files([...TOOLS, ...PROGRAMS]),
    plugins: [link('esm')],
    mangleProps: undefined,
    splitting: true,
    chunkNames: 'tools.[hash]',
  }),
  bundle('esm', { entryPoints: files(['facade']) }),
  bundle('cjs', {
    entryPoints: { index: 'provider:node', 'index.browser': 'provider:browser' },
    banner: { js: '"use strict";' },
    plugins: [link(), plainFs],
  }),
  bundle('cjs', {
    entryPoints: files([...forNode(extras).filter((name) => name !== 'secrets'), 'testing']),
    plugins: [link('cjs')],
  }),
  // These need no provider, so requiring one of them must not make it.
  bundle('cjs', {
    entryPoints: files(['facade', 'secrets', 'validate', 'conformance']),
    mangleProps: undefined,
    plugins: [ruleList],
  }),
]);
await shrink('dist/index.cjs', { minify: true });
// Minifying a module's identifiers would rename its classes.
await shrink('dist/index.js', { minifyWhitespace: true });
// Only bundlers load this one, and they can require an ES module.
writeFileSync('dist/index.edge.cjs', edgeForRequire);
writeDeclarations([...forNode(extras), ...TOOLS, 'facade']);
