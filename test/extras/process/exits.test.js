import { flushOnSignals } from 'cologne/process';
import { describe, expect, test } from 'vitest';
import { parseLines, runScript, scratch } from '../../support/index.js';

const HELPERS = `const { logUncaught, flushOnSignals } = require('cologne/process');`;

describe('logUncaught', () => {
  const crash = (source, flags) =>
    runScript(
      `${HELPERS} cologne.addLogger(new cologne.Loggers.Stream({ sync: false })); const undo = logUncaught(); ${source}`,
      { flags },
    );

  test.for([
    [
      'throw new Error("bad", { cause: 1 })',
      { message: 'uncaught exception: Error: bad', error: { cause: 1 } },
    ],
    ['setTimeout(() => { throw "text"; })', { message: 'uncaught exception: text', error: 'text' }],
    ['Promise.reject(new TypeError("bad"))', { message: 'unhandled rejection: TypeError: bad' }],
    [
      'Promise.reject({ status: 402 })',
      { message: 'unhandled rejection: {"status":402}', error: { status: 402 } },
    ],
    ['Promise.reject("text")', { message: 'unhandled rejection: text', error: 'text' }],
    ['Promise.reject()', { message: 'unhandled rejection: undefined' }],
    [
      'for (let n = 0; n < 12; n++) logUncaught(); logUncaught({ provider: cologne })(); throw 1',
      { error: 1 },
    ],
  ])('logs %s, and Node exits as it would', async ([source, record]) => {
    const { code, stdout } = await crash(source);
    expect([code, parseLines(stdout)]).toMatchObject([1, [{ _from: 'process', _level: 2, ...record }]]);
  });

  test("leaves the application's own handler in charge", async () => {
    const { code, stdout } = await crash(
      `process.on('uncaughtException', () => { process.exitCode = 9; }); throw 1;`,
    );
    expect([code, parseLines(stdout).length]).toEqual([9, 1]);
  });

  test.for([
    ['throw', [{ n: 1 }, { n: 2 }]],
    ['strict', [{ code: 'ERR_UNHANDLED_REJECTION' }, { code: 'ERR_UNHANDLED_REJECTION' }]],
    ['warn', []],
  ])("never shows one rejection's value for another, in mode %s", async ([mode, errors]) => {
    const source = `process.on('uncaughtException', () => {}); Promise.reject({ n: 1 }); Promise.reject({ n: 2 });`;
    const { code, stdout } = await crash(source, [`--unhandled-rejections=${mode}`]);
    expect([code, parseLines(stdout).map(({ error }) => error)]).toMatchObject([0, errors]);
  });

  test('uses the provider that is installed', async () => {
    const source = `process.logging = cologne.create({ fields: { installed: true } }); throw 1;`;
    expect((await crash(source)).stderr).toContain('"installed":true');
  });

  test('can be undone', async () =>
    expect(await crash('undo(); throw 1;')).toMatchObject({ code: 1, stdout: '' }));
});

describe('flushOnSignals', () => {
  const signalled = (signal, flush, source = 'flushOnSignals();') =>
    runScript(
      `${HELPERS}
      cologne.addLogger({ log() {}, flush: () => new Promise((resolve) => { ${flush} }) });
      const alive = setTimeout(() => {}, 60_000);
      ${source}
      process.kill(process.pid, '${signal}');`,
      { cwd: scratch({}, ['signal-exit']) },
    );
  const SLOW = `setTimeout(() => resolve(console.log('flushed')), 50)`;

  test.for(['SIGTERM', 'SIGINT'])('flushes, then dies of %s', async (signal) => {
    expect(await signalled(signal, SLOW)).toMatchObject({ signal, stdout: 'flushed\n' });
  });

  test('has one listener, and flushes once, however often and through whichever format it is installed', async () => {
    const source = `for (let n = 0; n < 12; n++) flushOnSignals();
      import('cologne/process').then((other) => {
        other.flushOnSignals();
        console.log(process.listenerCount('SIGTERM'));
        process.kill(process.pid, 'SIGTERM');
      });
      return;`;
    expect(await signalled('SIGTERM', SLOW, source)).toMatchObject({
      signal: 'SIGTERM',
      stdout: '1\nflushed\n',
      stderr: '',
    });
  });

  test('dies also where signal-exit is loaded, which gets its turn', async () => {
    const source = `require('signal-exit').onExit(() => console.log('cleaned up')); flushOnSignals();`;
    expect(await signalled('SIGTERM', SLOW, source)).toMatchObject({
      signal: 'SIGTERM',
      stdout: 'flushed\ncleaned up\n',
    });
  });

  test('gives up on a flush at the time-out, or at a second signal', async () => {
    expect(
      (await signalled('SIGHUP', '', `flushOnSignals({ timeout: 20, signals: ['SIGHUP'] });`)).signal,
    ).toBe('SIGHUP');
    expect(
      (await signalled('SIGINT', `process.kill(process.pid, 'SIGINT')`, 'flushOnSignals({ timeout: 1e9 });'))
        .signal,
    ).toBe('SIGINT');
  });

  test('leaves the ending to an application that listens itself', async () => {
    const source = `process.once('SIGTERM', () => clearTimeout(alive)); flushOnSignals();`;
    expect(await signalled('SIGTERM', SLOW, source)).toMatchObject({ code: 0, stdout: 'flushed\n' });
  });

  test('can be undone', async () => {
    expect(await signalled('SIGTERM', SLOW, 'flushOnSignals()();')).toMatchObject({
      signal: 'SIGTERM',
      stdout: '',
    });
  });

  test('refuses a signal that cannot be caught', () => {
    expect(() => flushOnSignals({ signals: ['SIGKILL'] })).toThrow(/"signals" .* catchable/);
  });
});
