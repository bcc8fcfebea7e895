// Runs the recipes of the manual, as they stand there, against the real packages.
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Miniflare } from 'miniflare';
import { expect, onTestFinished, test, vi } from 'vitest';
import { blocksOf } from '../../support/docs.js';
import { parseLines, root, run, start } from '../../support/index.js';
import { outside, succeed } from '../../support/packed.js';

const modules = join(import.meta.dirname, 'node_modules');
const recipe = (name) => ({
  [name]: blocksOf('docs/recipes.md').find(({ note }) => note === `file=${name}`).code,
});
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 100 });
const recordsIn = (text) => parseLines(`${text.match(/^\{.*/gm).join('\n')}\n`);

/** An application with a copy of the package. It lies below this folder, where it finds the other packages. */
function application(files) {
  const cwd = mkdtempSync(join(import.meta.dirname, 'app-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  for (const name of ['dist', 'schema', 'package.json'])
    cpSync(join(root, name), join(cwd, 'node_modules/cologne', name), { recursive: true });
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  return cwd;
}

const tsc = (cwd, ...args) =>
  succeed(
    join(root, 'node_modules/.bin/tsc'),
    [...'--strict --skipLibCheck --module nodenext --target es2022 --types node'.split(' '), ...args],
    { cwd },
  );

/** Starts a server, asks it for each path, and gives what it printed once that has `words`. */
async function visit(cwd, args, { paths = ['/'], words = '"durationMs"', env, headers } = {}) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const { child, done } = start(process.execPath, args, { cwd, env: { PORT: port, ...env } });
  onTestFinished(() => child.kill('SIGKILL'));
  let printed = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => {
      printed += chunk;
    });
  for (const path of paths) {
    const response = await until(() =>
      fetch(`http://127.0.0.1:${port}${path}`, { headers }).catch(() => {
        expect(child.exitCode, printed).toBe(null);
      }),
    );
    expect([response.status, await response.text()], printed).toEqual([200, 'hello']);
  }
  await until(() => printed.includes(words));
  child.kill();
  await done;
  return printed;
}

test.for([
  ['express.mjs', 'shop'],
  ['hono.mjs', 'shop'],
  ['fastify.mts', 'shop'],
  ['nest.mts', 'shop:Orders'],
])('%s logs one line a request, and its id on the records in it', async ([file, name]) => {
  const cwd = application(recipe(file));
  if (file.endsWith('ts')) await tsc(cwd, '--experimentalDecorators', file);
  const records = parseLines(await visit(cwd, [file.replace('.mts', '.mjs')]));
  const { requestId } = records.at(-1);
  expect(records.filter((record) => record.requestId || record.reqId)).toMatchObject([
    { _from: name, message: 'hello', requestId },
    { _from: 'http', message: 'GET / 200', requestId: expect.any(String) },
  ]);
  if (file === 'nest.mts') expect(records.map((record) => record._from)).toContain('shop:NestFactory');
});

test("OpenTelemetry: the server's span wins over the caller's, on the request's line too", async () => {
  const tracer = `const { NodeTracerProvider } = require('@opentelemetry/sdk-trace-node');
    const { HttpInstrumentation } = require('@opentelemetry/instrumentation-http');
    new NodeTracerProvider().register();
    require('@opentelemetry/instrumentation').registerInstrumentations({ instrumentations: [new HttpInstrumentation()] });
    require('./traces.cjs');
    const { trace } = require('@opentelemetry/api');
    const { withRequestLog } = require('cologne/http');
    const say = (message) => process.logging('shop')(message, { active: trace.getActiveSpan()?.spanContext().spanId });
    say('outside');
    require('node:http').createServer(withRequestLog(async (request, response) => {
      say('server');
      await trace.getTracer('a').startActiveSpan('inner', async () => say(await 'inner'));
      response.end('hello');
    })).listen(process.env.PORT, '127.0.0.1');`;
  const traceId = 'ab'.repeat(16);
  const headers = { traceparent: `00-${traceId}-${'cd'.repeat(8)}-01` };
  const cwd = application({ ...recipe('traces.cjs'), 'app.cjs': tracer });
  const [outer, server, inner, line] = parseLines(await visit(cwd, ['app.cjs'], { headers }));
  expect(outer).not.toHaveProperty('traceId');
  expect([server, inner, line]).toMatchObject(
    [server, inner, server].map(({ active }) => ({ traceId, spanId: active, traceFlags: '01' })),
  );
  expect(new Set([server.spanId, inner.spanId, 'cd'.repeat(8)]).size).toBe(3);
});

test.for(['--turbopack', '--webpack'])(
  'APP-5, LIB-8: Next.js, built with %s, logs from Node, edge routes and middleware',
  { timeout: 400_000 },
  async (bundler) => {
    const [route] = Object.values(recipe('app/hello/route.js'));
    const cwd = application({
      ...recipe('instrumentation.js'),
      'app/hello/route.js': route,
      'app/node/route.js': route
        .replace("runtime = 'edge'", "dynamic = 'force-dynamic'")
        .replace('shop', 'node'),
      'middleware.js': `import cologne from 'cologne';
      import { throttle } from 'cologne/routing';
      const once = cologne.create({ loggers: [throttle(cologne)] })('middleware');
      export const middleware = () => cologne.withContext({ id: 7 }, async () => { await 0; cologne('context')('hello'); once('a'); once('a'); });`,
      'next.config.js': `module.exports = { turbopack: { root: ${JSON.stringify(import.meta.dirname)} }, outputFileTracingRoot: ${JSON.stringify(import.meta.dirname)} };`,
    });
    const next = join(modules, 'next/dist/bin/next');
    const env = { NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' };
    const built = await run(process.execPath, [next, 'build', bundler], { cwd, env });
    expect([built.code, built.stdout + built.stderr]).toEqual([0, expect.not.stringMatching(/cologne/i)]);
    const printed = await visit(cwd, [next, 'start', '-H', '127.0.0.1'], {
      paths: ['/hello', '/node'],
      words: '"node"',
      env,
    });
    expect(recordsIn(printed)).toEqual(
      expect.arrayContaining(
        [{ _from: 'shop' }, { _from: 'node' }, { _from: 'middleware' }, { _from: 'context', id: 7 }].map(
          (fields) => expect.objectContaining(fields),
        ),
      ),
    );
  },
);

test.for([
  [['nodejs_compat'], true],
  [[], false],
])('a Worker with the flags %j writes JSON lines', async ([compatibilityFlags, keepsContext]) => {
  const cwd = application({
    ...recipe('worker.mjs'),
    'both.mjs': `export { default } from './worker.mjs'; require('cologne/routing').toLogger(require('cologne'));`,
  });
  // These are wrangler's conditions.
  const conditions = ['workerd', 'worker', 'browser'];
  const { outputFiles } = await build({
    entryPoints: [join(cwd, 'both.mjs')],
    bundle: true,
    format: 'esm',
    conditions,
    write: false,
  });
  let printed = '';
  const worker = new Miniflare({
    modules: true,
    script: outputFiles[0].text,
    compatibilityDate: '2025-10-01',
    compatibilityFlags,
    host: '127.0.0.1',
    cf: false,
    handleRuntimeStdio: (...streams) =>
      streams.map((stream) =>
        stream.on('data', (chunk) => {
          printed += chunk;
        }),
      ),
  });
  onTestFinished(() => worker.dispose());
  expect(await (await worker.dispatchFetch('http://127.0.0.1/')).text()).toBe('hello');
  await until(() => printed.includes('hello'));
  expect(recordsIn(printed).map((record) => [record.message, 'requestId' in record])).toEqual([
    ['hello', keepsContext],
  ]);
});

test("pm2 in cluster mode has the lines in the application's log", async () => {
  const cwd = application({
    ...recipe('ecosystem.config.cjs'),
    'app.cjs': `process.logging('shop')('hello'); setInterval(() => {}, 1000);`,
  });
  const home = join(cwd, 'pm2');
  // With this file there, pm2 takes itself for set up, and asks no server for its newest version.
  mkdirSync(home);
  writeFileSync(join(home, 'touch'), '');
  const env = { PM2_HOME: home, PM2_DISCRETE_MODE: 'true', PM2_DISABLE_VERSION_CHECK: 'true' };
  const pm2 = (...args) => succeed(process.execPath, [join(modules, 'pm2/bin/pm2'), ...args], { cwd, env });
  onTestFinished(() => pm2('kill'));
  await pm2('start', 'ecosystem.config.cjs');
  const logs = () =>
    readdirSync(join(home, 'logs'))
      .map((name) => readFileSync(join(home, 'logs', name), 'utf8'))
      .join('');
  await until(() => logs().match(/hello/g)?.length === 2);
  expect(parseLines(logs())).toHaveLength(2);
  expect(readFileSync(join(home, 'pm2.log'), 'utf8')).not.toContain('hello');
});

test('Jest runs the matchers', async () => {
  const cwd = application(recipe('shop.test.cjs'));
  const { code, stderr } = await run(process.execPath, [join(modules, 'jest/bin/jest.js'), '--no-watchman'], {
    cwd,
  });
  expect([code, stderr]).toEqual([0, expect.stringContaining('1 passed')]);
});

test.for([
  ['@jest/globals', 'cts'],
  ['@jest/globals', 'mts'],
  ['vitest5', 'mts'],
])('the matchers have types under %s, in a .%s file', async ([runner, ending]) => {
  const source = `import { expect } from '${runner}';
    import { capture, matchers } from 'cologne/testing';
    expect.extend(matchers);
    expect(capture()).toHaveLogged({ level: 'warn' }, 2);
    expect(capture()).not.toBeValidLog();
    void expect(capture(async () => {})).resolves.toHaveLogged(/a/);
    // @ts-expect-error
    expect(capture()).toHaveLogged({ level: 'loud' });`;
  expect(await tsc(application({ [`a.${ending}`]: source }), '--noEmit', `a.${ending}`)).toBe('');
});

test("the first release's types and these live in one program", async () => {
  const cwd = application({
    'a.mts': `import type { Log } from 'cologne/types'; import type { Log as Older } from './older.js'; import cologne from 'cologne';
      process.logging = cologne;
      cologne('a').child({}).fatal('x');
      export const logs: [Log, Older] = [process.logging('a') as Older, cologne('a')];`,
    'older.d.ts': readFileSync(join(root, 'test/fixtures/types-3.0.0.txt'), 'utf8'),
  });
  // A clash between two declaration files shows only where they are checked.
  const flags = '--strict --noEmit --module nodenext --target es2022 --lib es2022 --types node'.split(' ');
  expect(await succeed(join(root, 'node_modules/.bin/tsc'), [...flags, 'a.mts'], { cwd })).toBe('');
});

test('pnpm builds the package from a git URL', { timeout: 400_000 }, async () => {
  const place = outside();
  onTestFinished(place.remove);
  const url = await place.gitUrl();
  const commit = (await succeed('git', ['-C', fileURLToPath(url.slice(4)), 'rev-parse', 'HEAD'])).trim();
  const [consent] = Object.values(recipe('pnpm-workspace.yaml'));
  const cwd = application({
    'pnpm-workspace.yaml': consent.replace('git+file:///path/to/clone#COMMIT', `${url}#${commit}`),
  });
  rmSync(join(cwd, 'node_modules'), { recursive: true });
  const flags = ['--store-dir', join(cwd, 'store'), '--config.update-notifier=false'];
  await succeed(process.execPath, [join(modules, 'pnpm/bin/pnpm.cjs'), 'add', url, ...flags], { cwd });
  const { stderr } = await run(
    process.execPath,
    ['--import', 'cologne/register', '-e', "process.logging('a')('hello')"],
    { cwd },
  );
  expect(parseLines(stderr)).toMatchObject([{ message: 'hello' }]);
});
