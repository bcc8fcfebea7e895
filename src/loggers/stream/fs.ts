import Module from 'node:module';

const { createRequire } = Module;

/**
 * To `import` `node:fs` is to run all its getters, which load Node's streams: a fifth of the time to a first line.
 * Node has `getBuiltinModule` from 20.16 on.
 */
export const fs: typeof import('node:fs') =
  process.getBuiltinModule?.('node:fs') ?? createRequire(process.execPath)('node:fs');
