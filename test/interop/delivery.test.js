// Every logger whose protocol can know of a loss, under a seeded mix of faults, and ended in each way.
import { once } from 'node:events';
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { receiveRecords } from 'cologne/network';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { httpCollector, numbers, rawServer, socketIoServer, until } from '../extras/network/collectors.js';
import { root, scratch, start } from '../support/index.js';

const QUICK = 'timeout: 150, retryDelay: 5, maxRetryDelay: 40, deadline: 300, interval: 10, maxBuffer: 2e6';

/** A server that may be down, with a way to switch that. */
function restartable(server) {
  let isUp = true;
  return async (wanted) => {
    if (wanted === isUp) return;
    isUp = wanted;
    if (!wanted) for (const socket of server.sockets) socket.resetAndDestroy();
    await (wanted ? server.start() : server.stop());
  };
}

const http =
  (name) =>
  async (take, _, options = QUICK) => {
    let state;
    const server = await httpCollector(({ body }, response) => {
      if (state === 'stalled') return;
      const status = { refusing: 401, failing: 500, narrow: body.length > 20_000 ? 413 : 200 }[state] ?? 200;
      if (status === 200) take(body);
      response.writeHead(status).end('{}');
    });
    const setUp = restartable(server);
    const enter = (next) => {
      state = next;
      return setUp(next !== 'down');
    };
    return { logger: `new network.${name}({ url: '${server.url}', ${options} })`, enter };
  };

const tcp =
  (name) =>
  async (take, _, options = QUICK) => {
    let isStalled = false;
    const server = await rawServer((socket) => {
      let text = '';
      socket
        .on('close', () => take(text))
        .on('data', (chunk) => {
          text += chunk;
        });
      if (isStalled) socket.pause();
    });
    const setUp = restartable(server);
    return {
      logger: `new network.${name}({ url: 'tcp://127.0.0.1:${server.port}', ${options} })`,
      enter(state) {
        isStalled = state === 'stalled';
        for (const socket of server.sockets) socket[isStalled ? 'pause' : 'resume']();
        return setUp(state !== 'down' && state !== 'refusing');
      },
      settle: () => until(() => server.sockets.size === 0),
    };
  };

const stdout = (whenFull) => async () => ({
  logger: `new cologne.Loggers.Stream({ whenFull: '${whenFull}', sync: false, maxBuffer: 50000 })`,
  enter: (state, child) => child.stdout[state === 'well' ? 'resume' : 'pause'](),
  // One that waits cannot end while its reader is away.
  last: whenFull === 'wait' ? 'well' : undefined,
});

const TARGETS = {
  HttpLogger: http('HttpLogger'),
  OtlpLogger: http('OtlpLogger'),
  GelfLogger: tcp('GelfLogger'),
  SyslogLogger: tcp('SyslogLogger'),
  async SocketIoLogger(take) {
    let isStalled;
    const server = await socketIoServer((socket) => {
      socket.use((_, next) => isStalled || next());
      receiveRecords(socket, { log: (...records) => take(records.map(({ message }) => message).join()) });
    });
    const setUp = restartable(server);
    return {
      logger: `new network.SocketIoLogger({ ack: true, ${QUICK}, socket: (globalThis.socket =
        require('socket.io-client').io('${server.url}', { transports: ['websocket'], reconnectionDelay: 10, reconnectionDelayMax: 20 })) })`,
      enter(state) {
        isStalled = state === 'stalled';
        return setUp(state !== 'down');
      },
    };
  },
  'Stream that waits': stdout('wait'),
  'Stream that drops': stdout('drop'),
  async File(take, cwd) {
    let moves = 0;
    const logs = () => readdirSync(cwd).filter((name) => name.endsWith('.log'));
    return {
      logger: `new cologne.Loggers.File({ file: 'app.log', rotate: { size: '300kB' } })`,
      enter: (state) =>
        state !== 'well' &&
        logs().includes('app.log') &&
        renameSync(join(cwd, 'app.log'), join(cwd, `moved${moves++}.log`)),
      settle: () => logs().map((name) => take(readFileSync(join(cwd, name), 'utf8'))),
    };
  },
};

const ENDS = {
  signal: "process.kill(process.pid, 'SIGTERM'); setTimeout(() => {}, 60_000)",
  exit: 'process.exit()',
  crash: "throw new Error('crash')",
  'the natural end': 'globalThis.socket?.close()',
};

const states = fc.array(fc.constantFrom('well', 'down', 'stalled', 'refusing', 'failing', 'narrow'), {
  minLength: 6,
  maxLength: 6,
});
const cases = Object.keys(TARGETS).flatMap((name) => Object.keys(ENDS).map((end) => [name, end]));
const plans = fc.sample(states, { seed: 11, numRuns: cases.length });

test.for(cases.map((each, index) => [...each, plans[index]]))(
  '%s, ended by %s after %j: each record is received or counted',
  async ([name, end, plan]) => {
    const cwd = scratch({}, ['socket.io-client']);
    const received = new Set();
    const take = (text) => {
      for (const [, n] of text.matchAll(/<<(\d+)>>/g)) received.add(n);
    };
    const target = await TARGETS[name](take, cwd);
    writeFileSync(
      join(cwd, 'app.cjs'),
      `const [cologne, network, fs] = ['cologne', 'cologne/network', 'fs'].map(require);
      const tell = (what) => fs.appendFileSync('told', JSON.stringify(what) + '\\n');
      const logger = ${target.logger};
      cologne.configure({ loggers: [logger], onError: ({ dropped }) => tell({ dropped }) });
      require('cologne/process').flushOnSignals({ timeout: 200 });
      let made = 0;
      const burst = () => { for (let i = 0; i < 100; i++) cologne('app')('<<' + made++ + '>>', { pad: 'x'.repeat(200) }); };
      const timer = setInterval(burst, 10);
      process.stdin.resume().on('end', () => { clearInterval(timer); burst(); tell({ made }); ${ENDS[end]}; });
      burst();
      // On a busy machine, the first attempts can time out.
      (async () => { do await cologne.flush(); while (logger.counters?.sent === 0); console.error('ready'); })();`,
    );
    const { child, done } = start(process.execPath, ['app.cjs'], { cwd, input: null });
    onTestFinished(() => child.kill('SIGKILL'));
    await once(child.stderr, 'data');
    for (const state of [...plan, target.last ?? plan.at(-1)]) {
      await target.enter(state, child);
      await sleep(120);
    }
    child.stdin.end();
    await once(child, 'exit');
    await target.enter('well', child);
    const { stdout: printed, signal } = await done;
    await target.settle?.();
    take(printed);

    const told = readFileSync(join(cwd, 'told'), 'utf8').trim().split('\n').map(JSON.parse);
    const sum = (list, key) => list.reduce((total, each) => total + (each[key] ?? 0), 0);
    const notices = (printed.match(/^.*"lost":\d+\}$/gm) ?? []).map(JSON.parse);
    const [made, counted] = [sum(told, 'made'), sum(told, 'dropped') + sum(notices, 'lost')];
    expect(signal).toBe(end === 'signal' ? 'SIGTERM' : null);
    expect(received.size).toBeGreaterThan(0);
    expect(made - received.size).toBeLessThanOrEqual(counted);
    expect(counted).toBeLessThanOrEqual(made);
    if (/Stream|File/.test(name)) expect(made - received.size).toBe(counted);
  },
);

const NODES = {
  20: process.execPath,
  24: join(root, 'test/interop/runtimes/node_modules/node24/bin/node'),
  26: join(root, 'test/interop/runtimes/node_modules/node26/bin/node'),
};
const ALL_ENDS = {
  ...ENDS,
  rejection: "Promise.reject(new Error('crash'))",
  "the application's signal handler": `process.on('SIGTERM', () => { burst(); process.exit(); }); ${ENDS.signal}`,
  'an exit whose listener logs': "process.on('exit', burst); process.exit()",
};
const PATIENT =
  'timeout: 3000, retryDelay: 5, maxRetryDelay: 40, interval: 10, deadline: 60000, exitDeadline: 60000';
const recoveries = Object.keys(NODES).flatMap((node) => Object.keys(ALL_ENDS).map((end) => [node, end]));
const recoveryPlans = fc.sample(states, { seed: 12, numRuns: recoveries.length });

test.for(recoveries.map((each, index) => [...each, recoveryPlans[index]]))(
  'Node %s, ended by %s after %j: every record since the collectors recovered is received',
  async ([node, end, plan]) => {
    const cwd = scratch();
    const names = ['HttpLogger', 'OtlpLogger', 'GelfLogger', 'SyslogLogger', 'File', 'Stream that waits'];
    const targets = await Promise.all(
      names.map(async (name) => {
        const received = new Set();
        const take = (text) => {
          for (const [, n] of text.matchAll(/<<(\d+)>>/g)) received.add(Number(n));
        };
        return { name, received, take, ...(await TARGETS[name](take, cwd, PATIENT)) };
      }),
    );
    writeFileSync(
      join(cwd, 'app.cjs'),
      `const [cologne, network, fs] = ['cologne', 'cologne/network', 'fs'].map(require);
      cologne.configure({ loggers: [${targets.map(({ logger }) => logger)}], onError() {} });
      require('cologne/process').flushOnSignals({ timeout: 60000 });
      let made = 0;
      let recovered;
      const burst = () => {
        for (let i = 0; i < 20; i++) cologne('app')('<<' + made++ + '>>', { pad: 'x'.repeat(200) });
        if (recovered) fs.writeFileSync('range', JSON.stringify({ recovered, made }));
      };
      const timer = setInterval(burst, 20);
      process.stdin.resume().on('end', async () => {
        await cologne.flush();
        recovered = made;
        // By now some batches have left, one may be under way, and the last records are still queued.
        setTimeout(() => { clearInterval(timer); burst(); burst(); ${ALL_ENDS[end]}; }, 100);
      });
      burst();
      console.error('ready');`,
    );
    const { child, done } = start(NODES[node], ['app.cjs'], { cwd, input: null });
    onTestFinished(() => child.kill('SIGKILL'));
    await once(child.stderr, 'data');
    for (const state of [...plan, 'well']) {
      for (const target of targets) await target.enter(state, child);
      await sleep(60);
    }
    child.stdin.end();
    const { stdout: printed, code, signal } = await done;
    targets.at(-1).take(printed);
    for (const target of targets) await target.settle?.();

    const { recovered, made } = JSON.parse(readFileSync(join(cwd, 'range'), 'utf8'));
    const expected = numbers(made).slice(recovered);
    expect(code ?? signal).toBe({ signal: 'SIGTERM', crash: 1, rejection: 1 }[end] ?? 0);
    expect(expected.length).toBeGreaterThanOrEqual(40);
    for (const { name, received } of targets)
      expect(
        expected.filter((n) => !received.has(n)),
        name,
      ).toEqual([]);
  },
);
