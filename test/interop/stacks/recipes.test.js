// Runs the recipes of the manual, as they stand there, against the real packages.
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Miniflare } from 'miniflare';
import { expect, onTestFinished, test, vi } from 'vitest';
import { httpCollector, inTurn, numbers, otlpRecords } from '../../extras/network/collectors.js';
import { blocksOf } from '../../support/docs.js';
import { parseLines, root, run, start } from '../../support/index.js';
import { outside, succeed } from '../../support/packed.js';

const modules = join(import.meta.dirname, 'node_modules');
const codeOf = (name) => blocksOf('docs/recipes.md').find(({ note }) => note === `file=${name}`).code;
const recipe = (...names) => Object.fromEntries(names.map((name) => [name, codeOf(name)]));
const pathWith = (folder) => ({ PATH: `${folder}${delimiter}${process.env.PATH}` });
const including = (...records) =>
  expect.arrayContaining(records.map((fields) => expect.objectContaining(fields)));
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 100 });
const recordsIn = (text) => parseLines(`${text.match(/\{"_timestamp.*/g).join('\n')}\n`);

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

/** Starts a server, asks it for each failing path and then each other one, and gives what it printed once that has `words`. */
async function visit(cwd, args, { paths = ['/'], failing = [], words = '"durationMs"', env, headers } = {}) {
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
  const ask = (path) =>
    until(() =>
      fetch(`http://127.0.0.1:${port}${path}`, { headers }).catch(() => {
        expect(child.exitCode, printed).toBe(null);
      }),
    );
  for (const path of failing) expect((await ask(path)).status, printed).toBe(500);
  for (const path of paths) {
    const response = await ask(path);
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

test("Express: a route's error is on the request's line", async () => {
  const failing = "app.get('/broken', async () => { throw new Error('out of stock'); });\napp.get(";
  const cwd = application({ 'express.mjs': codeOf('express.mjs').replace('app.get(', failing) });
  const printed = await visit(cwd, ['express.mjs'], { failing: ['/broken'], words: 'GET / 200' });
  expect(recordsIn(printed)[0]).toMatchObject({
    message: 'GET /broken 500',
    error: { message: 'out of stock' },
  });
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

const NEXT_APP = {
  'app/node/route.js': `export const dynamic = 'force-dynamic';
    export function GET() { process.logging('node')('hello'); return new Response('hello'); }`,
  'app/broken/[id]/route.js': `export function GET() { throw new Error('out of stock'); }`,
  'app/broken-edge/route.js': `export const runtime = 'edge'; export function GET() { throw new Error('out of stock'); }`,
  'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
  'app/page.js': `import cologne from 'cologne';
    export default function Page() {
      cologne('page')('prerendering', { password: 'hunter2' });
      process.logging?.('library')('prerendering');
      return 'hello';
    }`,
  'middleware.js': `import cologne from 'cologne';
    import { sequencer, throttle } from 'cologne/routing';
    const once = cologne.create({ loggers: [throttle(cologne)] })('middleware');
    export const middleware = () => cologne.withContext({ id: 7 }, async () => {
      await sequencer('flow').run(async () => {});
      cologne('context')('hello', { password: 'hunter2' });
      once('a');
      once('a');
    });`,
  'next.config.js': `module.exports = { turbopack: { root: ${JSON.stringify(import.meta.dirname)} }, outputFileTracingRoot: ${JSON.stringify(import.meta.dirname)} };`,
};

test.for(['--turbopack', '--webpack'])(
  'APP-5, LIB-8: Next.js, built with %s, logs from the build, Node, edge routes, middleware and errors',
  { timeout: 600_000 },
  async (bundler) => {
    const cwd = application({
      ...recipe('logging.mjs', 'instrumentation.js', 'app/hello/route.js'),
      ...NEXT_APP,
    });
    const env = { NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' };
    const built = await run('sh', ['-c', `exec 2>&1; ${codeOf('build.sh').trim()} ${bundler}`], {
      cwd,
      env: { ...env, ...pathWith(join(modules, '.bin')) },
    });
    expect(built.code, built.stdout).toBe(0);
    expect(built.stdout.replace(/\{"_timestamp.*/g, ''), 'no warning names the package').not.toMatch(
      /cologne/i,
    );
    expect(recordsIn(built.stdout)).toEqual(
      including({ _from: 'page', password: '[redacted]' }, { _from: 'library' }),
    );

    const printed = await visit(cwd, [join(modules, 'next/dist/bin/next'), 'start', '-H', '127.0.0.1'], {
      failing: ['/broken/7?token=a', '/broken-edge'],
      paths: ['/hello', '/node'],
      words: '"_from":"node"',
      env,
    });
    const failure = {
      _from: 'next',
      method: 'GET',
      error: expect.objectContaining({ message: 'out of stock' }),
    };
    expect(recordsIn(printed)).toEqual(
      including(
        { _from: 'shop' },
        { _from: 'node' },
        { _from: 'middleware' },
        { _from: 'context', id: 7, password: '[redacted]' },
        { _from: 'flow', _sequence: expect.objectContaining({ direction: 'success' }) },
        { ...failure, route: '/broken/[id]' },
        { ...failure, route: expect.stringContaining('/broken-edge') },
      ),
    );
  },
);

/** Starts a Worker. It gives a function that makes a request, and one that gives what the Worker has printed. */
async function startWorker(source, options) {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: application(recipe('worker.mjs')) },
    bundle: true,
    format: 'esm',
    // These are wrangler's.
    conditions: ['workerd', 'worker', 'browser'],
    external: ['cloudflare:*'],
    write: false,
  });
  let printed = '';
  const worker = new Miniflare({
    modules: true,
    script: outputFiles[0].text,
    compatibilityDate: '2025-10-01',
    host: '127.0.0.1',
    cf: false,
    handleRuntimeStdio: (...streams) =>
      streams.map((stream) =>
        stream.on('data', (chunk) => {
          printed += chunk;
        }),
      ),
    ...options,
  });
  onTestFinished(() => worker.dispose());
  return {
    ask: async (path = '') => (await worker.dispatchFetch(`http://127.0.0.1/${path}`)).text(),
    printed: () => printed,
  };
}

test('an unconfigured Worker writes JSON lines, also where `require` and `import` meet', async () => {
  const { ask, printed } = await startWorker(`import 'cologne/register';
    require('cologne/routing').toLogger(require('cologne'));
    export default { fetch() { process.logging('shop')('hello'); return new Response('hello'); } };`);
  expect(await ask()).toBe('hello');
  await until(() => printed().includes('hello'));
  expect(recordsIn(printed())).toMatchObject([{ message: 'hello' }]);
});

const startRecipeWorker = ({ url }, compatibilityFlags = []) =>
  startWorker("export { default } from './worker.mjs';", { bindings: { LOG_URL: url }, compatibilityFlags });

test.for([
  [['nodejs_compat'], true],
  [[], false],
])(
  'a Worker with the flags %j delivers the records of requests that overlap',
  async ([flags, keepsContext]) => {
    // No batch is answered until all have come, so each request begins while an earlier one is still sending.
    const waiting = [];
    const collector = await httpCollector((_, response) => waiting.push(response));
    const { ask } = await startRecipeWorker(collector, flags);
    for (let count = 1; count <= 5; count++) {
      expect(await ask()).toBe('hello');
      await until(() => waiting.length === count);
    }
    for (const response of waiting) response.end();
    expect(collector.lines().map((record) => record.message)).toEqual(Array(5).fill('hello'));
    expect(new Set(collector.lines().flatMap((record) => record.requestId ?? [])).size).toBe(
      keepsContext ? 5 : 0,
    );
  },
);

test('a Worker says so when its collector refuses a record', async () => {
  const { ask, printed } = await startRecipeWorker(await httpCollector(inTurn(400)));
  expect(await ask()).toBe('hello');
  await expect.poll(printed, { timeout: 60_000 }).toMatch(/1 record.*400/);
});

/** A Worker with one logger. It logs the path of a request, and then does what the query names. */
const startSharing = (Logger, options) =>
  startWorker(`import cologne from 'cologne';
    import { ${Logger} } from 'cologne/network';
    const logger = new ${Logger}(${JSON.stringify(options)});
    cologne.configure({ loggers: [logger], onError: (error) => console.log(error.message) });
    cologne('shop')('loaded');
    const endings = {
      '': (ctx) => ctx.waitUntil(cologne.flush()),
      '?await': () => cologne.flush(),
      '?close': () => logger.close({ deadline: 50 }),
      '?hurry': () => logger.flush({ deadline: 50 }),
      '?abandon': () => { cologne.flush(); return scheduler.wait(100); },
      '?linger': async () => { while (logger.counters.queued > 0) await scheduler.wait(10); },
    };
    export default { async fetch(request, env, ctx) {
      const { pathname, search } = new URL(request.url);
      cologne('shop')(pathname.slice(1));
      await endings[search](ctx);
      return Response.json(logger.counters);
    } };`);

const MESSAGES = {
  HttpLogger: (body) => parseLines(body).map(({ message }) => message),
  OtlpLogger: (body) => otlpRecords(body).map((record) => record.body.stringValue),
};

test.for([
  ['HttpLogger', 0],
  ['HttpLogger', 12],
  ['OtlpLogger', 0],
  ['OtlpLogger', 12],
])('overlapping requests share a %s, whose first %i attempts fail', async ([Logger, failures]) => {
  const stored = [];
  const { url } = await httpCollector(({ body }, response, index) => {
    if (index >= failures) stored.push(...MESSAGES[Logger](body));
    setTimeout(() => response.writeHead(index < failures ? 503 : 200).end('{}'), (index * 7) % 40);
  });
  const { ask } = await startSharing(Logger, { url, deadline: 25_000, retryDelay: 10, maxRetryDelay: 100 });
  const paths = numbers(30).map(String);
  await Promise.all(paths.map((path) => sleep(path * 5).then(() => ask(path))));
  await until(() => stored.length > paths.length);
  expect(JSON.parse(await ask('last?await'))).toEqual({ sent: 32, queued: 0, dropped: 0 });
  expect(stored.sort()).toEqual([...paths, 'last', 'loaded'].sort());
});

test.for([
  ['hurry', 'await', { sent: 3, queued: 0, dropped: 0 }],
  ['abandon', 'await', { sent: 3, queued: 0, dropped: 0 }],
  ['abandon', 'close', { queued: 0, dropped: expect.toSatisfy((dropped) => dropped >= 2) }],
])(
  'an attempt that ends with its request (%s) does not block the next (%s)',
  async ([first, next, counters]) => {
    let isStalled = true;
    const { url } = await httpCollector(({ body }, response) => {
      if (!isStalled && !(next === 'close' && body.includes('first'))) response.end();
    });
    const { ask, printed } = await startSharing('HttpLogger', { url, timeout: 1000, deadline: 25_000 });
    expect(JSON.parse(await ask(`first?${first}`)).queued).toBe(2);
    isStalled = false;
    expect(JSON.parse(await ask(`next?${next}`)), printed()).toMatchObject(counters);
  },
);

test("a Worker keeps to a collector's Retry-After in later requests", async () => {
  const { url, requests } = await httpCollector(inTurn([429, { 'retry-after': '3600' }]));
  const { ask, printed } = await startSharing('HttpLogger', { url });
  await ask('first');
  await until(() => printed().includes('429'));
  expect(JSON.parse(await ask('next?hurry'))).toEqual({ sent: 0, queued: 3, dropped: 0 });
  expect(requests).toHaveLength(1);
});

test('a request that lasts sends and retries without a flush', async () => {
  const { ask } = await startSharing('HttpLogger', { url: (await httpCollector(inTurn(503))).url });
  expect(JSON.parse(await ask('long?linger'))).toEqual({ sent: 2, queued: 0, dropped: 0 });
});

test('Lambda: the records are at the collector before the process is frozen, also after a throw', async () => {
  // As the Node.js runtime does, this awaits the handler. Being stopped stands for the freeze.
  const host = `import { handler } from './lambda.mjs';
    for (const [index, event] of [{ order: { id: 1 } }, { order: { get id() { process.logging('shop')('last words'); throw 1; } } }, { order: { id: 3 } }].entries()) {
      const outcome = await handler(event, { awsRequestId: 'request' + index }).then(() => 'answered', () => 'failed');
      process.stdout.write(outcome + '\\n');
      process.kill(process.pid, 'SIGSTOP');
    }`;
  const collector = await httpCollector();
  const cwd = application({ ...recipe('lambda.mjs'), 'host.mjs': host });
  const { child } = start(process.execPath, ['host.mjs'], { cwd, env: { LOG_URL: collector.url } });
  onTestFinished(() => child.kill('SIGKILL'));
  const outcomes = createInterface(child.stdout)[Symbol.asyncIterator]();
  const isFrozen = () => /\) T /.test(readFileSync(`/proc/${child.pid}/stat`, 'utf8'));
  for (const [index, [outcome, message]] of [
    ['answered', 'order 1'],
    ['failed', 'last words'],
    ['answered', 'order 3'],
  ].entries()) {
    expect((await outcomes.next()).value).toBe(outcome);
    await until(isFrozen);
    expect(collector.lines().slice(index)).toMatchObject([{ message, requestId: `request${index}` }]);
    child.kill('SIGCONT');
  }
});

const SIGTERM = "process.kill(process.pid, 'SIGTERM')";
const OWN_HANDLER = `process.on('SIGTERM', () => server.close(() => { log('closed'); process.exit(0); })); ${SIGTERM}`;

test.for([
  ['an exception', "throw new Error('boom')", ['uncaught exception: Error: boom'], { code: 1 }],
  ['a rejection', "Promise.reject(new Error('boom'))", ['unhandled rejection: Error: boom'], { code: 1 }],
  ['process.exit()', 'process.exit(3)', [], { code: 3 }],
  ['SIGTERM', SIGTERM, [], { signal: 'SIGTERM' }],
  ["the application's SIGTERM handler", OWN_HANDLER, ['closed'], { code: 0 }],
])('the last records arrive at %s', async ([, ending, last, result]) => {
  const collector = await httpCollector();
  const cwd = application({
    ...recipe('last-records.mjs'),
    'app.mjs': `import './last-records.mjs'; import { createServer } from 'node:http';
      const log = process.logging('shop');
      const server = createServer().listen(0, '127.0.0.1', () => { log('listening'); ${ending}; });`,
  });
  expect(await run(process.execPath, ['app.mjs'], { cwd, env: { LOG_URL: collector.url } })).toMatchObject(
    result,
  );
  // A batch that is under way at the exit may arrive twice.
  expect([...new Set(collector.lines().map((record) => record.message))]).toEqual(['listening', ...last]);
});

test('Bun: with the preload, a CommonJS library finds the provider when it loads', async () => {
  const cwd = application({
    'app.mjs': "import 'cologne/register'; import './library.cjs';",
    // Bun takes a file for CommonJS by what it uses, and not by its ending.
    'library.cjs': "process.logging?.('library')('hello'); module.exports = {};",
  });
  const bun = join(root, 'test/interop/runtimes/node_modules/@oven/bun-linux-x64/bin');
  const { stderr } = await run('sh', ['-c', codeOf('bun.sh')], {
    cwd,
    env: { DO_NOT_TRACK: '1', ...pathWith(bun) },
  });
  expect(parseLines(stderr)).toMatchObject([{ _from: 'library', message: 'hello' }]);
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
  const cwd = application({
    'pnpm-workspace.yaml': codeOf('pnpm-workspace.yaml').replace(
      'git+file:///path/to/clone#COMMIT',
      `${url}#${commit}`,
    ),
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
