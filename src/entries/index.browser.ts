import { assemble } from '../assemble.js';
import { BrowserConsoleLogger } from '../browser/console.js';
import { browserHost } from '../browser/host.js';
import { MemoryLogger } from '../loggers/memory.js';

const unavailable = (name: string) =>
  class {
    constructor() {
      throw new Error(`cologne: Loggers.${name} needs Node; a browser has Console and Memory`);
    }
  };

const cologne = assemble(
  browserHost,
  {
    Console: BrowserConsoleLogger,
    Stream: unavailable('Stream'),
    File: unavailable('File'),
    Memory: MemoryLogger,
  },
  'browser',
);

export default cologne;
export const { Cologne, Loggers, Formatters, spec, create, configure, addLogger, removeLogger, setLevel } =
  cologne;
export const { stdout, stderr, withContext, log, flush, close } = cologne;
