import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { root, run } from './index.js';

/** Runs a program that has to succeed, and gives its stdout. */
export async function succeed(command, args, options) {
  const { code, stdout, stderr } = await run(command, args, options);
  expect(code, `${command} ${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** A folder outside the checkout, with the means to install the package into applications there. */
export function outside() {
  const folder = mkdtempSync(join(tmpdir(), 'cologne-packed-'));
  const copy = (name, files) => {
    for (const file of files) cpSync(join(root, file), join(folder, name, file), { recursive: true });
    return join(folder, name);
  };
  return {
    /** `npm pack` builds, so it works on a copy: other tests are reading dist/. */
    async tarball() {
      const cwd = copy('source', sourceFiles());
      symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));
      const output = await succeed('npm', ['pack', '--silent', '--pack-destination', folder], { cwd });
      return join(folder, output.trim().split('\n').at(-1));
    },
    async gitUrl() {
      const cwd = copy('repository', sourceFiles());
      const commit =
        'git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm test';
      await succeed('sh', ['-c', `git init -q && git add -A && ${commit}`], { cwd });
      return `git+file://${cwd}`;
    },
    async install(source, files = {}) {
      const cwd = mkdtempSync(join(folder, 'app-'));
      for (const [name, text] of Object.entries({ 'package.json': '{}', ...files }))
        writeFileSync(join(cwd, name), text);
      await succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source], { cwd });
      return cwd;
    },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

const sourceFiles = () =>
  readdirSync(root).filter((name) => !['.git', 'dist', 'node_modules', 'test'].includes(name));
