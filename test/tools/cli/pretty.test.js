import { Formatters } from 'cologne';
import { expect, test } from 'vitest';
import { run, scratch, setup } from '../../support/index.js';
import { CLI, cli, feedForever, line, sees, startCli } from './support.js';

const shown = async (args, input, options) => (await cli(['pretty', ...args], { input, ...options })).stdout;

test('records look as Formatters.Pretty draws them', async () => {
  const { log, records } = setup();
  log('hello', { user: { id: 1 } });
  log.error(new Error('failed', { cause: new Error('why') }));
  const all = (formatter) => records.map((record) => `${formatter.format(record)}\n`).join('');
  const input = all(new Formatters.Json());
  const options = { env: { TZ: process.env.TZ } };
  expect(await shown([], input, options)).toBe(all(new Formatters.Pretty()));
  expect(await shown(['--color', '--date', '--max-lines=1'], input, options)).toBe(
    all(new Formatters.Pretty({ colorize: true, date: true, maxLines: 1 })),
  );
});

test('--level, --name and --since choose records', async () => {
  const input = [
    line({ message: 'a', _from: 'db' }),
    line({ message: 'b', _from: 'db:pool', _level: 3, _levelString: 'error' }),
    line({
      message: 'c',
      _from: 'dbx',
      _level: 4,
      _levelString: 'warning',
      _timestamp: '1453355436505120001',
    }),
    line({ message: 'd', _timestamp: `${Date.now() - 3_600_000}000000` }),
    'other\n',
  ].join('');
  const chosen = async (args, env) =>
    (await shown(['--format={{message}}', ...args], input, { env })).replaceAll('\n', '');
  expect(await chosen(['--level', 'WARN'])).toBe('bcother');
  expect(await chosen(['--name', 'db', '--name', 's*p', '--only-records'])).toBe('abd');
  expect(await chosen(['--since', '2h'])).toBe('dother');
  expect(await chosen(['--since', '30m'])).toBe('other');
  expect(await chosen(['--since', '2016-01-21T05:50:36.505120001Z'])).toBe('cdother');
  expect(await chosen(['--since', '2016-01-21'], { TZ: 'America/Los_Angeles' })).toBe('dother');
});

test("a Token format's colours follow the destination", async () => {
  const args = ['--format', '{{_ansi:red}}{{_from}} {{user.id}}'];
  const input = line({ user: { id: 7 } });
  const env = { FORCE_COLOR: '1' };
  expect(await shown(args, input)).toBe('shop 7\n');
  expect(await shown(args, input, { env })).toBe('\x1b[31mshop 7\n');
  expect(await shown([...args, '--no-color'], input, { env })).toBe('shop 7\n');
});

test('VER-1: other lines, and records of other versions, pass through as they are', async () => {
  const other = `[\n  { a: 1 }\n]\n{\n  a: 1\n}\n\n\tat main\n[INFO] up\n[{"a":1}]\n{\n  "a": 1\n}\n${line({ _cologneLog: '3.0.0' })}`;
  expect(await shown(['--format={{message}}'], line() + other + line())).toBe(`hello\n${other}hello\n`);
});

test('no line can drive the terminal', async () => {
  const input = `\x1b]0;title\x07 a\rb\u202e\n{"a":"\x9b"}\n${line({ message: '\x1b[2J' })}`;
  expect(await shown(['--format={{message}}'], input)).toBe(
    '\\u001b]0;title\\u0007 a\\rb\\u202e\n{"a":"\\u009b"}\n\\u001b[2J\n',
  );
});

test('long integers and repeated keys are shown whole', async () => {
  const input = line().replace('}', ',"id":12345678901234567891,"a":1,"a":2}');
  expect(await shown([], input)).toContain('id="12345678901234567891" a=2 a_=1');
});

test('damage is shown, and named on stderr', async () => {
  expect(await cli(['pretty'], { input: Buffer.from('café\n{"_time', 'latin1') })).toMatchObject({
    code: 1,
    stdout: 'caf\\xE9\n{"_time\n',
    stderr: expect.stringMatching(
      /^<stdin>:1:4: found the undecodable.*\n<stdin>:2:1: found a record that is cut off/,
    ),
  });
});

test('each line is shown as it arrives, and Ctrl-C waits for the last ones', async () => {
  const { child, done } = startCli(['pretty'], { input: null });
  for (const [text, words] of [
    ['a\n', 'a\n'],
    [line({ message: 'first' }), 'first'],
    ['{ not: json }\n', 'json'],
    [line({ message: `${'x'.repeat(300_000)}long` }), 'long'],
  ]) {
    child.stdin.write(text);
    await sees(child.stdout, words);
  }
  child.kill('SIGINT');
  child.stdin.end(line({ message: 'shutting down' }));
  expect((await done).stdout).toContain('shutting down');
});

test('Ctrl-C stops it even if the input goes on', async () => {
  const { child, done } = startCli(['pretty'], { input: null });
  child.stdin.write(line());
  await sees(child.stdout, 'hello');
  child.kill('SIGINT');
  expect((await done).signal).toBe('SIGINT');
});

test('`pretty | head -1` ends quietly', async () => {
  const cwd = scratch({ log: line().repeat(20_000) });
  const script = 'set -o pipefail; "$0" "$1" pretty log | head -1';
  expect(await run('bash', ['-c', script, process.execPath, CLI], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^.*hello\n$/),
    stderr: '',
  });
});

test.for(['pretty', 'convert'])('%s leaves an endless input once its reader is gone', async (command) => {
  const { child, done } = startCli([command], { input: null });
  feedForever(child, line());
  await sees(child.stdout, 'hello');
  child.stdout.destroy();
  expect(await done).toMatchObject({ code: 0, stderr: '' });
});

test('--name takes a list, as level rules do', async () => {
  const input = ['a', 'b', 'c'].map((_from) => line({ _from })).join('');
  expect((await cli(['pretty', '--name', 'a, c', '--format', '{{_from}}'], { input })).stdout).toBe('a\nc\n');
});
