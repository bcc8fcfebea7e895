import type { Host } from '../core/provider.js';
import type { AsyncStorage } from '../core/scope.js';
import { logrefFormatter } from '../formatters/drawing.js';
import { BrowserConsoleLogger } from '../loggers/console/browser.js';
import { MemoryLogger } from '../loggers/memory.js';
import type { Logger } from '../record/types.js';
import { print } from '../support/console.js';

/** A browser cannot follow async calls, so a context holds until its callback returns or first awaits. */
function createStorage<Value>(): AsyncStorage<Value> {
  let current: Value | undefined;
  return {
    getStore: () => current,
    run(value, callback) {
      const outer = current;
      current = value;
      try {
        return callback();
      } finally {
        current = outer;
      }
    },
  };
}

/** What browsers and edge runtimes share: they have a console, and no files or streams. */
export const webHost: Host = {
  createStorage,
  defaultLogger: () => new BrowserConsoleLogger(),
  standardLogger(stream) {
    const logger: Logger = {
      log(...records) {
        for (const record of records)
          print(console, stream === 'stdout' ? 'log' : 'error', logrefFormatter.format(record));
      },
    };
    return () => logger;
  },
};

const unavailable = (name: string) =>
  class {
    constructor() {
      throw new Error(`cologne: Loggers.${name} needs Node; a browser has Console and Memory`);
    }
  };

export const webLoggers = {
  Console: BrowserConsoleLogger,
  Stream: unavailable('Stream'),
  File: unavailable('File'),
  Memory: MemoryLogger,
};
