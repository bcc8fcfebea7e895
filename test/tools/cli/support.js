import { join } from 'node:path';
import { root, scratch, start } from '../../support/index.js';

export const CLI = join(root, 'dist/cli.js');

export const startCli = (args, { env, ...options } = {}) =>
  start(process.execPath, [CLI, ...args], { env: { TZ: 'UTC', ...env }, ...options });

/** Runs the built command, in a folder that holds `files`. */
export const cli = (args, { files, ...options } = {}) =>
  startCli(args, { cwd: scratch(files), ...options }).done;

/** The JSON report of `cologne validate` on all of `files`. */
export async function report(files, args = []) {
  const { code, stdout } = await cli(['validate', '--format=json', ...args, '--', ...Object.keys(files)], {
    files,
  });
  return { code, ...JSON.parse(stdout) };
}

export const record = (changes) => ({
  _timestamp: '1453355436505120000',
  _cologneLog: '2.0.0',
  _from: 'shop',
  _level: 6,
  _levelString: 'info',
  message: 'hello',
  ...changes,
});

export const line = (changes) => `${JSON.stringify(record(changes))}\n`;

/** Resolves once a stream has given text that holds `words`. */
export const sees = (stream, words) =>
  new Promise((resolve) => {
    let text = '';
    stream.on('data', (chunk) => {
      text += chunk;
      if (text.includes(words)) resolve();
    });
  });

/** Writes to a child's stdin for as long as the child takes it. */
export function feedForever({ stdin }, text) {
  const feed = () => stdin.write(text.repeat(100), (error) => error || setImmediate(feed));
  stdin.on('error', () => {});
  feed();
}
