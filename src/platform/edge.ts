import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Host } from '../core/provider.js';
import { EdgeJsonFormatter } from '../formatters/dialect-json.js';
import { PrettyFormatter } from '../formatters/pretty.js';
import { BrowserConsoleLogger } from '../loggers/console/browser.js';
import type { Logger } from '../record/types.js';
import { nodeProcess } from '../support/process.js';
import { assemble } from './assemble.js';
import { wantedFormat } from './format.js';
import { webHost, webLoggers } from './web.js';

function open(): Logger {
  const format = wantedFormat() ?? 'json';
  const formatter =
    format === 'pretty'
      ? new PrettyFormatter()
      : new EdgeJsonFormatter({ dialect: format === 'json' ? undefined : format });
  return new BrowserConsoleLogger({ formatter });
}

const host: Host = {
  ...webHost,
  // Next.js has it as a global. Workers have it with nodejs_compat, and would refuse an import without.
  createStorage() {
    const Storage =
      (globalThis as { AsyncLocalStorage?: typeof AsyncLocalStorage }).AsyncLocalStorage ??
      nodeProcess?.getBuiltinModule?.('node:async_hooks')?.AsyncLocalStorage;
    return Storage ? new Storage() : webHost.createStorage();
  },
  defaultLogger() {
    let logger: Logger | undefined;
    return {
      log(record) {
        logger ??= open();
        logger.log(record);
      },
    };
  },
};

export const cologne = assemble('edge', host, webLoggers, EdgeJsonFormatter);
