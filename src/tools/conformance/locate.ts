import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

// The CommonJS build has no `import.meta.url`.
const ownFile = () => (import.meta.url ? fileURLToPath(import.meta.url) : __filename);

/** The program that checks one rule. It is built beside every file that holds this code. */
export const childProgram = (): string => join(ownFile(), '..', 'conformance.child.js');

export const packageFile = (path: string): string => join(ownFile(), '../..', path);

/** Resolves as `require` would in `folder`, and as `import` would for a package that is only for `import`. */
function resolveIn(folder: string, specifier: string): string {
  try {
    return pathToFileURL(createRequire(join(folder, 'index.js')).resolve(specifier)).href;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error;
    // `import.meta.resolve` takes no folder, so it has to run in one.
    const script = `process.stdout.write(import.meta.resolve(${JSON.stringify(specifier)}))`;
    const options = { cwd: folder, encoding: 'utf8', stdio: 'pipe' } as const;
    return execFileSync(process.execPath, ['--input-type=module', '--eval', script], options);
  }
}

/** Node heeds a package's `exports` only when it is asked for by name. */
function resolvePath(path: string): string {
  const manifest = join(path, 'package.json');
  const { name, exports } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : ({} as never);
  return resolveIn(path, name && exports ? name : path);
}

/** The URL of a module given as a package name, a file, a package's folder or a file URL. */
export function locate(what: string, module: string | URL, cwd: string): string {
  const specifier = `${module}`.startsWith('file:') ? fileURLToPath(module) : `${module}`;
  const path = resolve(cwd, specifier);
  try {
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    return isFile || /^[./]|\\/.test(specifier) ? resolvePath(path) : resolveIn(cwd, specifier);
  } catch (cause) {
    // `npx cologne` also runs where the package is not installed.
    if (specifier === 'cologne') return resolveIn(join(ownFile(), '..'), specifier);
    throw new Error(`cologne: cannot find ${what} ${JSON.stringify(specifier)} from ${cwd}`, { cause });
  }
}
