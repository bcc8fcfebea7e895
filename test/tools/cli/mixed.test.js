import { expect, test } from 'vitest';
import { parseLines } from '../../support/index.js';
import { cli, line } from './support.js';

// Logs with something else among them: a program's own output, or a part that another tool wrote.

const RECORD = `${line({ message: 'kept' }).trimEnd()}\n`;
const [utf8, utf16] = ['utf8', 'utf16le'].map((encoding) => Buffer.from(RECORD, encoding));

test.for([
  ['UTF-16 after UTF-8', [utf8, utf16]],
  ['UTF-8 after UTF-16', [utf16, utf8]],
])('%s is damage, and cannot be skipped', async ([, parts]) => {
  for (const command of ['validate', 'convert']) {
    const { code, stdout, stderr } = await cli([command, '--skip-non-json'], { input: Buffer.concat(parts) });
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('mixes UTF-8 and UTF-16')]);
  }
});

test.for(['[ {}, { a: 1 } ]\n3 users\n', '[]\n', '[{"id":1},{"id":2}] loaded\n', '[{"id":1, ...}]\n'])(
  "a program's own %j before the first record passes through",
  async (output) => {
    const result = await cli(['pretty', '--format', '{{message}}'], { input: output + RECORD + RECORD });
    expect(result).toMatchObject({ code: 0, stdout: `${output}kept\nkept\n`, stderr: '' });
  },
);

test.for([
  JSON.stringify(JSON.parse(RECORD), null, 2).replace('"_timestamp"', '_timestamp'),
  `{\n  ${RECORD}`,
])('a record inside broken JSON cannot be skipped: %#', async (broken) => {
  const { code, stdout } = await cli(['validate', '--skip-non-json'], { input: `${RECORD}${broken}\n` });
  expect([code, stdout]).toEqual([1, expect.stringContaining('a record inside broken JSON')]);
});

test("convert does not take a user's time for pino's, and of two names takes the first, which is the logger's", async () => {
  const duration = await cli(['convert'], { input: '{"level":"info","message":"done","time":812}\n' });
  expect(duration).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('time: found the number 812'),
  });
  const named = await cli(['convert'], {
    input: '{"level":30,"time":1453355436505,"name":"api","name":"Alice","msg":"x"}\n',
  });
  expect(parseLines(named.stdout)).toMatchObject([{ _from: 'api', name_: 'Alice' }]);
});

test("a user's fields do not make a line of pino pass for winston's or a dialect's", async () => {
  const time = '2020-02-02T02:02:02Z';
  const fields = [
    { timestamp: time },
    { timestamp: time, logger: 'db' },
    { '@timestamp': time, 'log.level': 'warn' },
  ];
  const input = fields.map((own) =>
    JSON.stringify({ level: 'INFO', time: 1453355436505, ...own, message: 'x' }),
  );
  expect(parseLines((await cli(['convert'], { input: input.join('\n') })).stdout)).toMatchObject(
    fields.map((own) => ({ _from: 'pino', _level: 6, _timestamp: '1453355436505000000', ...own })),
  );
  const { stdout } = await cli(['validate'], { input: input.join('\n') });
  expect(stdout.match(/found an? .* record,/g)).toEqual(fields.map(() => 'found a pino record,'));
});
