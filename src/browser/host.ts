import type { Host } from '../core/provider.js';
import type { Scope, ScopeStorage } from '../core/scope.js';
import { logrefFormatter } from '../formatters/drawing.js';
import { print } from '../support/console.js';
import { BrowserConsoleLogger } from './console.js';

/** A browser cannot follow async calls, so a context holds until its callback returns or first awaits. */
function createStorage(): ScopeStorage {
  let current: Scope | undefined;
  return {
    getStore: () => current,
    run(scope, callback) {
      const outer = current;
      current = scope;
      try {
        return callback();
      } finally {
        current = outer;
      }
    },
  };
}

export const browserHost: Host = {
  createStorage,
  defaultLogger: () => new BrowserConsoleLogger(),
  standardLogger: (stream) => ({
    log(...records) {
      for (const record of records)
        print(console, stream === 'stdout' ? 'log' : 'error', logrefFormatter.format(record));
    },
  }),
};
