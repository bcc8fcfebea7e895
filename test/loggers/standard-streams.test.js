import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { parseLines, runScript, scratch } from '../support/index.js';
import { numbered, piped } from './support.js';

describe('the unconfigured provider', () => {
  test('writes info and worse to stderr as JSON, until a logger is set', async () => {
    const { stdout, stderr } = await runScript(
      `const log = cologne('a'); log.debug('no'); log('yes'); cologne.stdout(); log('then');`,
    );
    expect([parseLines(stderr).map((record) => record.message), stdout]).toEqual([['yes'], '[a] then\n']);
  });

  test.for([
    [{ COLOGNE_FORMAT: 'pretty' }, /^[\d:.]+ INFO +a +x\n$/],
    [{ COLOGNE_FORMAT: 'pretty', FORCE_COLOR: '1' }, /\x1b\[36mINFO/],
    [{ COLOGNE_FORMAT: 'pretty', FORCE_COLOR: '0' }, /^[^\x1b]+$/],
    [{ COLOGNE_FORMAT: 'json', FORCE_COLOR: '1' }, /^{[^\x1b]+}\n$/],
    [
      { COLOGNE_FORMAT: 'xml' },
      /^{.*"message":"COLOGNE_FORMAT must be json or pretty, .*; got \\"xml\\".*}\n{.*}\n$/,
    ],
  ])('follows %j', async ([env, output]) => {
    expect((await runScript(`cologne('a')('x')`, { env })).stderr).toMatch(output);
  });

  test('still prints under fake timers', async () => {
    const { stderr } = await runScript(
      `
      require('node:test').mock.timers.enable();
      cologne('a')('default');
      cologne.addLogger(new cologne.Loggers.Stream({ stream: 'stderr', sync: false }));
      cologne('a')('batched');
      require('node:fs').stat('.', () => require('node:fs').stat('.', () => process.kill(process.pid, 'SIGKILL')));`,
      { flags: ['--no-warnings'] },
    );
    expect(parseLines(stderr).map((record) => record.message)).toEqual(['default', 'batched']);
  });
});

test('stdout() and stderr() print as logref does, and a second call adds nothing', async () => {
  const result = await runScript(
    `cologne.stdout(); cologne.stdout({ sync: false }); cologne.stdout(); cologne.stderr(); cologne('a\\n')('x\\n%b', { b: 1 });`,
  );
  expect(result).toMatchObject({ stdout: '[a\\n] x\\n1\n', stderr: '[a\\n] x\\n1\n' });
});

test('a line is written before the call returns', async () => {
  const result = await runScript(
    `cologne.stdout(); cologne('a')('x'); process.kill(process.pid, 'SIGKILL');`,
  );
  expect(result).toMatchObject({ stdout: '[a] x\n', signal: 'SIGKILL' });
});

test.for([
  [true, 'process.exit(3)', 3],
  [false, 'process.exit(3)', 3],
  [false, 'throw new Error("fatal")', 1],
])('with sync %s, 100,000 lines survive %s', async ([sync, end, code]) => {
  const result = await piped(
    `cologne.stdout({ sync: ${sync} }); for (let n = 0; n < 1e5; n++) log(String(n)); ${end}`,
    'cat',
  );
  expect(result.code).toBe(code);
  expect(result.stdout === numbered(1e5, (n) => `[a] ${n}`)).toBe(true);
});

test.for([
  ['is set first', 'cologne.stdout(); console.log("start");'],
  ['is set later', 'console.log("start"); cologne.stdout();'],
])('lines keep their order with console behind a slow reader, when the logger %s', async ([, start]) => {
  const { stdout } = await piped(
    `${start} for (let n = 0; n < 2e4; n++) { console.log('console', n); log(String(n)); } process.exit();`,
    '(sleep 0.5; cat)',
  );
  expect(stdout === `start\n${numbered(2e4, (n) => `console ${n}\n[a] ${n}`)}`).toBe(true);
});

test("a record stays whole when console's output was stuck before the logger was made", async () => {
  const { stdout } = await piped(
    `console.log('x'.repeat(5e5)); cologne.stdout(); log('whole');`,
    '(sleep 0.5; cat)',
  );
  expect(stdout.split('\n')).toContain('[a] whole');
});

test.for([true, false])(
  'with sync %s, a closed pipe is told once and the application goes on',
  async (sync) => {
    const result = await piped(
      `cologne.stdout({ sync: ${sync} }); for (let n = 0; n < 5e4; n++) log(String(n)); setTimeout(() => console.error('done'));`,
      'head -1',
    );
    expect(result).toMatchObject({
      code: 0,
      stdout: '[a] 0\n',
      stderr: expect.stringMatching(/^cologne: .*EPIPE.*\ndone\n$/),
    });
  },
);

test('a closed stderr, where the report would go too, does no harm', async () => {
  const cwd = scratch({
    'app.cjs': `process.stdin.resume().on('end', () => { for (let n = 0; n < 1e3; n++) require('cologne')('a')('x'); });`,
  });
  const child = spawn(process.execPath, ['app.cjs'], { cwd });
  await once(child.stderr.destroy(), 'close');
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('a worker thread logs to stderr and to a file', async () => {
  const { stdout, stderr } = await runScript(`
    const { Worker, isMainThread } = require('node:worker_threads');
    if (isMainThread) new Worker(__filename).on('exit', () => process.stdout.write(require('fs').readFileSync('w.log')));
    else {
      cologne('w')('default');
      cologne.addLogger(new cologne.Loggers.File({ file: 'w.log' }));
      cologne('w')('file');
      process.exit();
    }`);
  expect([stderr, stdout].map((text) => parseLines(text)[0].message)).toEqual(['default', 'file']);
});

test('Loggers.Console loses nothing to a slow reader at exit', async () => {
  const logger = 'new cologne.Loggers.Console({ formatter: new cologne.Formatters.Token() })';
  const lines = `for (let n = 0; n < 3e4; n++) log(String(n));`;
  const expected = numbered(3e4, String);
  const exited = await piped(`cologne.addLogger(${logger}); ${lines} process.exit();`, '(sleep 0.5; cat)');
  expect(exited.stdout === expected).toBe(true);

  const behind = `console.log('x'.repeat(5e5)); cologne.addLogger(${logger}); ${lines} cologne.flush().then(() => process.exit());`;
  expect((await piped(behind, '(sleep 0.5; tail -n +2)')).stdout === expected).toBe(true);
});

test.for(['before', 'after'])(
  'lines follow a write that was replaced %s the first of them, as the console does',
  async (when) => {
    const { stdout, stderr } = await runScript(
      `${when === 'after' ? "cologne('a')('first');" : ''}
    process.stderr.write = (text) => require('node:fs').writeSync(1, text);
    cologne('a')('second');`,
    );
    expect([stdout, stderr].map((text) => parseLines(text).map(({ message }) => message))).toEqual([
      ['second'],
      when === 'after' ? ['first'] : [],
    ]);
  },
);
