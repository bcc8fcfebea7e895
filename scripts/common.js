// The code that runs on every platform is built once, and the entries link to it. `import` finds it in
// dist/common.js. `require` finds it inside the provider's own file, so that a first line loads nothing else.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { posix, relative, resolve } from 'node:path';

const COMMON =
  /^src\/(support|generated|record|protocol|formatters(?!\/dialect)|core)\/|^src\/loggers\/(memory|color|console\/logger)\./;

const sources = readdirSync('src', { recursive: true })
  .map((file) => `src/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.ts'))
  .sort()
  .map((file) => ({ file, text: readFileSync(file, 'utf8') }));

/** The names that some files outside the common code take from it, each with its module. */
function takenBy(importers) {
  const taken = new Map();
  for (const { file, text } of sources.filter(({ file }) => importers.test(file) && !COMMON.test(file))) {
    for (const [, names, path] of text.matchAll(/^import \{([^}]*)\} from '(\..*)'/gm)) {
      const module = posix.join(file, '..', path);
      for (const name of COMMON.test(module) ? names.split(',').map((each) => each.trim()) : []) {
        if ((taken.get(name) ?? module) !== module) throw new Error(`two common modules export ${name}`);
        if (/^\w+$/.test(name)) taken.set(name, module);
      }
    }
  }
  return taken;
}

const statements = (verb, taken) =>
  [...taken].map(([name, module]) => `${verb} { ${name} } from './${module}';`).join('\n');
const required = takenBy(/^src\/(extras|tools\/testing|platform\/installed)/);

// Two installed copies may have one version and differ in their code.
const hash = createHash('sha256').update(JSON.stringify(sources)).digest('hex').slice(0, 8);
const KEY = JSON.stringify(`common ${hash}`);

const MODULES = {
  'common:esm': statements('export', takenBy(/./)),
  'common:required': `require('cologne');
    const common = globalThis[Symbol.for('cologne')][${KEY}]();
    const take = (name) => common[name];
    ${[...required.keys()].map((name) => `export const ${name} = /* @__PURE__ */ take('${name}');`).join('\n')}`,
  ...Object.fromEntries(
    ['node', 'browser'].map((platform) => [
      `provider:${platform}`,
      `${statements('import', required)}
      import { cologne } from './src/platform/${platform}.js';
      import { shared as share } from './src/support/global.js';
      share(${KEY}, () => () => ({ ${[...required.keys()].map((name) => `'${name}': ${name}`)} }));
      module.exports = cologne;`,
    ]),
  ),
};

/** Serves the modules above. With a `format`, it also leaves the common code and the provider out of a bundle. */
export const link = (format) => ({
  name: 'link',
  setup(bundler) {
    bundler.onResolve({ filter: /^(common|provider):/ }, ({ path }) => ({ path, namespace: 'cologne' }));
    bundler.onLoad({ filter: /./, namespace: 'cologne' }, ({ path }) => ({
      contents: MODULES[path],
      resolveDir: '.',
    }));
    if (!format) return;
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const file = relative('.', resolve(resolveDir, path)).replaceAll('\\', '/');
      if (file === 'src/platform/own.js') return { path: 'cologne', external: true };
      if (format === 'cjs' && file === 'src/tools/validate/validate.js')
        return { path: './validate.cjs', external: true };
      if (!COMMON.test(file)) return undefined;
      return format === 'esm'
        ? { path: './common.js', external: true }
        : { path: 'common:required', namespace: 'cologne' };
    });
  },
});

export const edgeForRequire = `"use strict";
module.exports = require('./index.edge.js').default;
globalThis[Symbol.for('cologne')][${KEY}] ??= () => require('./common.js');
`;
