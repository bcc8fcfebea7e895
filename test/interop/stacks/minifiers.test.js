// Users minify us. The manual's `js` examples have to give the same records after each minifier as they do unbundled.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import * as swc from '@swc/core';
import * as esbuild from 'esbuild';
import * as terser from 'terser';
import { expect, test } from 'vitest';
import { httpCollector, stopped, tcpCollector, udpCollector } from '../../extras/network/collectors.js';
import { blocksOf } from '../../support/docs.js';
import { root, run, scratch } from '../../support/index.js';
import { succeed } from '../../support/packed.js';

const nextSwc = createRequire(import.meta.url)('@next/swc-linux-x64-gnu');
// As in next/dist/build/webpack/plugins/minify-webpack-plugin.
const NEXT_OPTIONS = {
  compress: { inline: 2, keep_classnames: false, keep_fnames: false },
  mangle: { reserved: ['AbortSignal'] },
  module: 'unknown',
  output: { comments: false },
};

const MINIFIERS = {
  esbuild: (code) => esbuild.transform(code, { minify: true, format: 'esm' }),
  terser: (code) => terser.minify(code, { module: true }),
  swc: (code) => swc.minify(code, { module: true, compress: true, mangle: true }),
  next: (code) => nextSwc.minify(Buffer.from(code), Buffer.from(JSON.stringify(NEXT_OPTIONS))),
};

// Other people's packages stay outside the bundles.
const { devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const PACKAGES = Object.keys(devDependencies);

const NPX = `npx() { if [ $1 = cologne ]; then node "$ROOT/dist/cli.js" "\${@:2}"; else "$ROOT/node_modules/.bin/$@"; fi; }`;
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
// The conformance kit is a tool that starts Node on a file of its own, and belongs in no bundle.
const isExample = ({ language, note, code }) =>
  language === 'js' && !note.startsWith('file=') && !code.includes('cologne/conformance');

/** What differs between any two runs, and the places in the code, which a minifier is meant to change. */
const VOLATILE = [
  [/(?:(?:\n|\\n|",")[ │]+at (?:[^\n"\\]|\\(?!n))+)+/g, '<stack>'],
  [/"_caller":\{.*?\}|[\w./:-]+\.[cm]js:\d+(?::\d+)?/g, '<place>'],
  [/\d{4}-\d\d-\d\d[T\d:.+Z-]*|\d\d:\d\d:\d\d[.\d]*/g, '<time>'],
  [/\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b|\b[\da-f]{16,}\b/g, '<id>'],
  [/[\d.]+ ?ms\b|(?<=(?:durationMs|duration_ms|elapsed|responseTime)\W{1,3})[\d.]+/g, '<duration>'],
  [/\d{4,}[.\d]*/g, '<number>'],
  // The length of a syslog frame, which holds the pid.
  [/\d+ (?=<\d+>1 )/g, ''],
];
const steady = (text) => VOLATILE.reduce((result, [pattern, mark]) => result.replace(pattern, mark), text);

const read = (path) => String(path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path));

function save(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Gives each example a folder under `top/source`, with the files that its page has saved or made before it. */
async function layOut(top) {
  const examples = [];
  for (const page of pages) {
    const blocks = blocksOf(page);
    const cwd = join(top, 'pages', page);
    mkdirSync(cwd, { recursive: true });
    for (const [index, block] of blocks.slice(0, blocks.findLastIndex(isExample) + 1).entries()) {
      const { note, code } = block;
      if (note.startsWith('file=')) save(join(cwd, note.slice('file='.length)), code);
      // Of the commands, only this one makes a file that an example loads: a contract.
      else if (note === 'run' && code.includes('cologne infer'))
        await succeed('bash', ['-ec', `${NPX}\n${code}`], { cwd, env: { ROOT: root } });
      else if (isExample(block)) {
        const folder = `${page}-${index}`;
        const file = /^import /m.test(code) ? 'example.mjs' : 'example.cjs';
        cpSync(cwd, join(top, 'source', folder), { recursive: true });
        save(join(top, 'source', folder, file), code);
        examples.push({ folder, file, code });
      }
    }
  }
  return examples;
}

/** One build with shared chunks, so that each minifier has to read Cologne only once for each module format. */
async function bundle(source, examples) {
  const { outputFiles } = await esbuild.build({
    entryPoints: examples.map(({ folder, file }) => ({
      in: join(source, folder, file),
      out: `${folder}/bundle`,
    })),
    outdir: source,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    external: PACKAGES,
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
    write: false,
    logLevel: 'error',
  });
  return outputFiles.map(({ path, text }) => ({ name: path.slice(source.length), text }));
}

/** Starts a collector for each address that an example takes from the environment. */
async function startCollectors(examples) {
  const [http, udp, tcp] = await Promise.all([httpCollector(), udpCollector(), tcpCollector()]);
  const names = examples.flatMap(({ code }) => code.match(/(?<=process\.env\.)\w+/g) ?? []);
  const env = {
    ...Object.fromEntries(names.filter((name) => name.endsWith('_URL')).map((name) => [name, http.url])),
    ...Object.fromEntries(names.filter((name) => /_(TOKEN|KEY)$/.test(name)).map((name) => [name, 'token'])),
    OTEL_EXPORTER_OTLP_ENDPOINT: http.url,
    GELF_URL: udp.url,
    SYSLOG_URL: tcp.url,
    STOPPED_URL: (await stopped(httpCollector())).url,
  };
  const received = () => ({
    http: steady(http.requests.map(({ body }) => body).join('')),
    udp: steady(udp.datagrams.join('\n')),
    tcp: steady(tcp.bytes().toString()),
  });
  return { env, received };
}

/** Runs the examples in `place`, and gives for each one its exit code, its output and the logs that it wrote. */
async function runAll(place, examples, fileOf) {
  const { env, received } = await startCollectors(examples);
  const results = {};
  for (const example of examples) {
    const cwd = join(place, example.folder);
    const list = () => readdirSync(cwd, { recursive: true }).sort();
    const before = list();
    const { code, stdout, stderr } = await run(process.execPath, [fileOf(example)], {
      cwd,
      env: { ...env, TZ: 'UTC', NODE_EXTRA_CA_CERTS: '' },
    });
    const written = list()
      .filter((name) => !before.includes(name) && statSync(join(cwd, name)).isFile())
      .map((name) => steady(`${name}: ${read(join(cwd, name))}`));
    results[example.folder] = { code, stdout: steady(stdout), stderr: steady(stderr), written };
  }
  return { results, received };
}

test("the manual's examples give the same records after each minifier", { timeout: 600_000 }, async () => {
  const top = scratch({ 'package.json': '{}' }, PACKAGES);
  const source = join(top, 'source');
  const examples = await layOut(top);
  const chunks = await bundle(source, examples);
  for (const name of Object.keys(MINIFIERS)) cpSync(source, join(top, name), { recursive: true });

  const plain = await runAll(source, examples, ({ file }) => file);
  expect(examples.length).toBeGreaterThan(30);
  expect(Object.entries(plain.results).filter(([, { code }]) => code !== 0)).toEqual([]);
  // From here on, a bundle that looks for the package at run time fails.
  rmSync(join(top, 'node_modules/cologne'));

  const compare = async ([name, minify]) => {
    for (const chunk of chunks) save(join(top, name, chunk.name), (await minify(chunk.text)).code);
    const { results, received } = await runAll(join(top, name), examples, () => 'bundle.mjs');
    for (const { folder } of examples)
      expect.soft(results[folder], `${folder} after ${name}`).toEqual(plain.results[folder]);
    await expect.poll(received, { message: `the collectors after ${name}` }).toEqual(plain.received());
  };
  await Promise.all(Object.entries(MINIFIERS).map(compare));
});
