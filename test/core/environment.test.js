import { expect, test } from 'vitest';
import { runScript } from '../support/index.js';

const linesOf = async (source, env) => {
  const { stderr } = await runScript(source, { env });
  return stderr.trim().split('\n').map(JSON.parse);
};
const READ_FILE = "Object.assign(process.env, { COLOGNE_LEVEL: 'debug', COLOGNE_FORMAT: 'gcp' });";

test.for([
  ['before the first call', `const log = cologne('a'); ${READ_FILE} log.debug('detail');`],
  ["after a library's first call", `cologne('lib').debug('x'); ${READ_FILE} cologne('a').debug('detail');`],
  [
    'after the log has written',
    `const log = cologne('a'); log('x'); ${READ_FILE} setTimeout(log.debug, 0, 'detail');`,
  ],
])('variables apply that are set after Cologne has loaded, %s', async ([, source]) => {
  expect((await linesOf(source)).at(-1)).toMatchObject({ severity: 'DEBUG', message: 'detail' });
});

test('a wrong value that comes late is reported once', async () => {
  const lines = await linesOf(
    "process.env.COLOGNE_LEVEL = 'loud'; for (const name of 'ab') cologne(name)(name);",
  );
  expect(lines.map(({ message }) => message)).toEqual([expect.stringContaining('COLOGNE_LEVEL'), 'a', 'b']);
});

test.for([
  ['WARN', {}, '', ['warn']],
  ['TRACE', {}, '', ['debug', 'info', 'warn']],
  ['TRACE', { COLOGNE_LEVEL: 'warn' }, '', ['warn']],
  ['DEBUG', { COLOGNE_LEVEL: 'other=off' }, '', ['debug', 'info', 'warn']],
  ['FATAL', {}, "cologne.configure({ level: 'info' });", ['info', 'warn']],
])("Lambda's level %s is the default, below %j and %j", async ([level, env, setUp, expected]) => {
  const source = `${setUp} for (const method of ['debug', 'info', 'warn']) cologne('a')[method](method);`;
  const lines = await linesOf(source, { AWS_LAMBDA_LOG_LEVEL: level, ...env });
  expect(lines.map(({ message }) => message)).toEqual(expected);
});
