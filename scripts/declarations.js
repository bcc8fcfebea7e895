// Writes the declarations. One set serves `import` and `require`, so a class has the same type through both.
// tsup's `dts` writes a set for each format, which gives a class with private members two types.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--stripInternal'];
execFileSync(process.execPath, [tsc, ...flags, '--rootDir', '.', '--outDir', 'dist/types'], {
  stdio: 'inherit',
});
// Marked as CommonJS, because both module systems can import that.
writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');

const from = (name) => `'./types/src/entries/${name}.js'`;
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = readdirSync('src/entries').map((file) => file.replace(/\.ts$/, ''));
for (const name of entries.filter((entry) => `./${entry}` in exports)) {
  for (const ending of ['d.ts', 'd.cts'])
    writeFileSync(`dist/${name}.${ending}`, `export * from ${from(name)};\n`);
}

// In a declaration file, this is passed over where Jest is not installed.
const forJest = `import type { LogMatchers } from './types/src/tools/testing/assertions.js';
declare module 'expect' {\n  interface Matchers<R extends void | Promise<void>, T = unknown> extends LogMatchers<R> {}\n}\n`;
for (const ending of ['d.ts', 'd.cts']) appendFileSync(`dist/testing.${ending}`, forJest);

// `require('cologne')` is the function itself, so its types have to travel in a namespace.
const source = readFileSync('src/entries/index.ts', 'utf8');
const types = [...source.matchAll(/export type \{([^}]*)\}/g)].flatMap(([, list]) => list.match(/\w+/g));
const head = `import type * as api from ${from('index')};\ndeclare const cologne: api.CologneModule;\n`;
const aliases = [...types, 'Cologne'].map((name) => `  type ${name} = api.${name};\n`).join('');
writeFileSync('dist/index.d.cts', `${head}declare namespace cologne {\n${aliases}}\nexport = cologne;\n`);
writeFileSync('dist/index.d.ts', `${head}export * from ${from('index')};\nexport default cologne;\n`);
