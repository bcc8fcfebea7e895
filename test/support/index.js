import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import cologne from 'cologne';
import { expect, onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const schema = JSON.parse(readFileSync(join(root, 'schema/log.schema.json'), 'utf8'));

let judge;
/** A stock, strict Ajv: a judge that shares no code with the product. */
export function matchesSchema(json) {
  // Made on first use: that takes longer than many a test file.
  judge ??= new (createRequire(import.meta.url)('ajv/dist/2020.js'))({ strict: true }).compile(schema);
  return judge(json);
}

/** Parses JSON lines, and fails the test on one that is not a valid record. */
export function parseLines(text) {
  const lines = text.split('\n');
  expect(lines.pop(), 'the text ends with a line feed').toBe('');
  return lines.map((line) => {
    const record = JSON.parse(line);
    if (!matchesSchema(record)) throw new Error(`invalid record: ${line}`);
    return record;
  });
}

/** A provider of its own at level debug, with what it logs and reports. */
export function setup(options = {}) {
  const records = [];
  const errors = [];
  const provider = cologne.create({
    loggers: [{ log: (...given) => void records.push(...given) }],
    onError: (error) => errors.push(error),
    level: 'debug',
    ...options,
  });
  return { provider, log: provider('test'), records, errors };
}

/** A record less its required header and message. */
export const fieldsOf = ({ _timestamp, _cologneLog, _from, _level, _levelString, message, ...fields }) =>
  fields;

/** A folder that lasts as long as the test. Scripts in it can load `cologne` and the given packages. */
export function scratch(files = {}, packages = []) {
  const folder = mkdtempSync(join(tmpdir(), 'cologne-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const place = (name) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    return join(folder, name);
  };
  symlinkSync(root, place('node_modules/cologne'));
  for (const name of packages) symlinkSync(join(root, 'node_modules', name), place(`node_modules/${name}`));
  for (const [name, content] of Object.entries(files)) writeFileSync(place(name), content);
  return folder;
}

/** Starts a program. `done` resolves with its output and how it ended. */
export function start(command, args, { env, input, ...options } = {}) {
  const clean = Object.entries(process.env).filter(
    ([name]) => !/^(COLOGNE_|OTEL_|NO_COLOR|FORCE_COLOR)/.test(name),
  );
  const child = spawn(command, args, {
    cwd: root,
    env: { ...Object.fromEntries(clean), ...env },
    ...options,
  });
  const output = { stdout: [], stderr: [] };
  for (const name of Object.keys(output)) child[name]?.on('data', (chunk) => output[name].push(chunk));
  if (input !== null) child.stdin?.on('error', () => {}).end(input);
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => {
      const [stdout, stderr] = Object.values(output).map((chunks) => Buffer.concat(chunks).toString());
      resolve({ code, signal, stdout, stderr });
    });
  });
  return { child, done };
}

export const run = (command, args, options) => start(command, args, options).done;

/** Runs CommonJS source in a new Node process, with `cologne` loaded. */
export function runScript(source, { flags = [], cwd = scratch(), ...options } = {}) {
  const file = join(cwd, `script-${Math.random().toString(36).slice(2)}.cjs`);
  writeFileSync(file, `const cologne = require('cologne');\n${source}`);
  return run(process.execPath, [...flags, file], { cwd, ...options });
}
