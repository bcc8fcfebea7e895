import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Many tests start real processes, so the limits allow for a busy machine. No test asserts a speed.
const shared = {
  testTimeout: 120_000,
  hookTimeout: 300_000,
  server: { deps: { external: [/\/dist\//] } },
};

export default defineConfig({
  test: {
    // Much of a test's time is spent waiting for a process, so there is one more worker than cores.
    maxWorkers: availableParallelism() + 1,
    projects: [
      {
        test: {
          // Node reads these certificates at each start, which takes nearly as long as the start. No test needs them.
          env: { NODE_EXTRA_CA_CERTS: '' },
          ...shared,
          name: 'unit',
          isolate: false,
          setupFiles: ['test/support/reset.js'],
          include: ['test/**/*.test.js'],
          exclude: ['test/interop/**'],
        },
      },
      {
        test: {
          ...shared,
          name: 'interop',
          include: ['test/interop/**/*.test.js'],
          exclude: ['**/node_modules/**'],
        },
      },
    ],
  },
});
