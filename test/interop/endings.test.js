// The end of a process where other people's tools have a hand in it.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { minify as swc } from '@swc/core';
import { build } from 'esbuild';
import { minify as terser } from 'terser';
import { describe, expect, onTestFinished, test } from 'vitest';
import { certificates } from '../extras/network/certificates.js';
import { httpCollector, tcpCollector, udpCollector, until } from '../extras/network/collectors.js';
import { root, run, scratch } from '../support/index.js';

const stacks = createRequire(join(root, 'test/interop/stacks/'));
const runtime = (path) => join(root, 'test/interop/runtimes/node_modules', path);
const textOf = ({ requests, bytes, datagrams }) =>
  `${requests?.map(({ body }) => body) ?? datagrams ?? bytes()}`;

/** A program that crashes with a logger of each kind, over TLS with a client certificate where that can be. */
async function crashing(
  tls = `{ ca: pem('ca.pem'), cert: pem('client.pem'), key: pem('client.key') }`,
  setUp = '',
) {
  const made = certificates();
  const secure = { ...made.server, ca: made.ca, requestCert: true };
  const collectors = await Promise.all([
    httpCollector(undefined, secure),
    httpCollector(undefined, secure),
    tcpCollector(secure),
    tcpCollector(secure),
    udpCollector(),
  ]);
  const loggers = ['Http', 'Otlp', 'Gelf', 'Syslog', 'Syslog'].map((name, index) => {
    const { url } = collectors[index];
    return `new network.${name}Logger({ url: '${url}', exitDeadline: 1e9, ${url.startsWith('udp') ? '' : `tls: ${tls}`} })`;
  });
  const cwd = scratch({
    'app.mjs': `import fs from 'node:fs';
      import tls from 'node:tls';
      import cologne from 'cologne';
      import * as network from 'cologne/network';
      import { logUncaught } from 'cologne/process';
      const pem = (name) => fs.readFileSync(${JSON.stringify(made.path('.'))} + '/' + name);
      ${setUp}
      cologne.configure({ loggers: [${loggers}], onError: (error) => error.dropped && console.log(error.message) });
      logUncaught();
      setTimeout(() => { throw new Error('drawer jammed'); });`,
  });
  const expectDelivery = async (...command) => {
    expect(await run(command[0], command.slice(1), { cwd })).toMatchObject({ code: 1, stdout: '' });
    await until(() => collectors.every((collector) => textOf(collector).includes('drawer jammed')));
  };
  return { cwd, collectors, expectDelivery };
}

describe('the record of a crash arrives', () => {
  test.for([
    ['Node 20', [process.execPath]],
    ['Node 24', [runtime('node24/bin/node')]],
    ['Node 26', [runtime('node26/bin/node')]],
  ])('on %s', async ([, command]) => {
    await (await crashing()).expectDelivery(...command, 'app.mjs');
  });

  const instrumented = (code) =>
    stacks('istanbul-lib-instrument').createInstrumenter().instrumentSync(code, 'bundle.js');
  test.for([
    ['esbuild', { minify: true }],
    ['esbuild with keepNames', { minify: true, keepNames: true }],
    ['esbuild, for an old target', { minify: true, target: 'es2016', format: 'cjs' }],
    ['terser', {}, async (code) => (await terser(code, { module: true })).code],
    ['SWC', {}, async (code) => (await swc(code, { module: true, compress: true, mangle: true })).code],
    ['Istanbul', { format: 'cjs' }, instrumented],
  ])('from a bundle by %s', async ([, options, rewrite = (code) => code]) => {
    const { cwd, expectDelivery } = await crashing();
    const settings = {
      bundle: true,
      write: false,
      platform: 'node',
      format: 'esm',
      logLevel: 'error',
      ...options,
    };
    const { outputFiles } = await build({ entryPoints: [join(cwd, 'app.mjs')], ...settings });
    const name = settings.format === 'cjs' ? 'bundle.cjs' : 'bundle.mjs';
    writeFileSync(join(cwd, name), await rewrite(outputFiles[0].text));
    await expectDelivery(process.execPath, name);
  });

  test('under the authorities that the application has made the default', async () => {
    const { expectDelivery } = await crashing(
      `{ cert: pem('client.pem'), key: pem('client.key') }`,
      `tls.setDefaultCACertificates([pem('ca.pem')]);`,
    );
    await expectDelivery(runtime('node24/bin/node'), 'app.mjs');
  });
});

const CLIENT = `cert: pem('client.pem'), key: pem('client.key')`;

test.for([
  ['an unknown authority', `{ ${CLIENT} }`, /unable to verify|self.signed/],
  ['another name', `{ ${CLIENT}, ca: pem('ca.pem'), servername: 'other.test' }`, /does not match/],
  [
    'no client certificate',
    `{ ca: pem('ca.pem'), maxVersion: 'TLSv1.2' }`,
    /handshake failure|closed|ECONNRESET|hang up|EPIPE/,
  ],
  [
    "a check of the application's own",
    `{ ${CLIENT}, ca: pem('ca.pem'), checkServerIdentity: () => new Error('pin') }`,
    /option "tls"/,
  ],
  [
    'a secure context',
    `{ secureContext: tls.createSecureContext({ ${CLIENT}, ca: pem('ca.pem') }) }`,
    /option "tls"/,
  ],
])('with %s, nothing is sent at the exit, and all is counted', async ([, tls, reason]) => {
  const { cwd, collectors } = await crashing(tls);
  const { stdout } = await run(process.execPath, ['app.mjs'], { cwd });
  const losses = stdout.split('\n').filter((line) => line.includes('1 record was dropped'));
  expect(losses).toEqual(Array(4).fill(expect.stringMatching(reason)));
  expect(collectors.slice(0, 4).map(textOf)).toEqual(['', '', '', '']);
});

test('a process that may start workers but not use the network sends nothing', async () => {
  const { cwd, collectors } = await crashing();
  const { stdout } = await run(
    runtime('node26/bin/node'),
    ['--permission', '--allow-fs-read=*', '--allow-worker', 'app.mjs'],
    { cwd },
  );
  expect([stdout.match(/1 record was dropped/g).length, collectors.map(textOf).join('')]).toEqual([5, '']);
});

test("records leave where Sinon's timers, which are Jest's too, are fake from before the load", async () => {
  const [http, tcp] = await Promise.all([httpCollector(), tcpCollector()]);
  const cwd = scratch({
    'app.cjs': `const every = setInterval;
      require(${JSON.stringify(stacks.resolve('@sinonjs/fake-timers'))}).install({ toNotFake: ['nextTick'] });
      const [cologne, { HttpLogger, SyslogLogger }] = ['cologne', 'cologne/network'].map(require);
      const sending = [new HttpLogger({ url: '${http.url}' }), new SyslogLogger({ url: '${tcp.url}' })];
      cologne.configure({ loggers: [new cologne.Loggers.File({ file: 'app.log' }), ...sending] });
      cologne('a')('line');
      every(() => sending.every(({ counters }) => counters.sent) && process.kill(process.pid, 'SIGKILL'), 10);`,
  });
  await run(process.execPath, ['app.cjs'], { cwd });
  expect([readFileSync(join(cwd, 'app.log'), 'utf8'), http.lines().length]).toEqual([
    expect.stringContaining('line'),
    1,
  ]);
});

test("in pm2's cluster mode, the last records and that of a crash are in the log, once each", async () => {
  const kinds = {
    plain: {},
    dated: { time: true },
    json: { log_type: 'json' },
    text: { env: { TEXT: '1' } },
  };
  const apps = Object.entries(kinds).map(([name, more]) => ({
    name,
    script: 'app.cjs',
    exec_mode: 'cluster',
    autorestart: false,
    merge_logs: true,
    error_file: `${name}.log`,
    ...more,
  }));
  const cwd = scratch({
    'ecosystem.config.cjs': `module.exports = ${JSON.stringify({ apps })}`,
    'app.cjs': `const cologne = require('cologne');
      if (process.env.TEXT) cologne.stderr();
      require('cologne/process').logUncaught();
      cologne('shop')('the same');
      process.on('exit', () => { cologne('shop')('goodbye'); require('fs').writeFileSync(process.env.name + '.ended', ''); });
      setTimeout(() => { for (let n = 0; n < 5; n++) cologne('shop')('the same'); throw new Error('jammed'); }, 200);`,
  });
  const home = join(cwd, 'pm2');
  // With this file there, pm2 takes itself for set up, and asks no server for its newest version.
  mkdirSync(home);
  writeFileSync(join(home, 'touch'), '');
  const env = { PM2_HOME: home, PM2_DISCRETE_MODE: 'true', PM2_DISABLE_VERSION_CHECK: 'true' };
  const pm2 = (...args) => run(process.execPath, [stacks.resolve('pm2/bin/pm2'), ...args], { cwd, env });
  onTestFinished(() => pm2('kill'));
  await pm2('start', 'ecosystem.config.cjs');
  for (const name of Object.keys(kinds)) {
    await until(() => existsSync(join(cwd, `${name}.ended`)));
    const lines = readFileSync(join(cwd, `${name}.log`), 'utf8').split('\n');
    const count = (words) => lines.filter((line) => line.includes(words)).length;
    expect(['the same', 'uncaught exception', 'goodbye'].map(count), name).toEqual([6, 1, 1]);
    if (name === 'json') expect(JSON.parse(lines.at(-2))).toMatchObject({ type: 'err', app_name: 'json' });
  }
});
