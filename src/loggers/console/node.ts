import { WARNING } from '../../record/levels.js';
import { destinationOf } from '../color.js';
import { makeBlocking } from '../stream/standard.js';
import { ConsoleLogger, type ConsoleOptions } from './logger.js';

/** Node's console drops what a slow pipe has not taken when the process exits, so this one waits for the pipe. */
export class NodeConsoleLogger extends ConsoleLogger {
  readonly #streams: NodeJS.WriteStream[] = [];

  constructor(options: ConsoleOptions = {}) {
    const isGlobal = (options?.console ?? console) === console;
    super(options, {
      show: (record) => [record],
      destination: (level) =>
        destinationOf(isGlobal && process[level <= WARNING ? 'stderr' : 'stdout'].isTTY),
    });
    if (!isGlobal) return;
    for (const name of ['stdout', 'stderr'] as const) {
      makeBlocking(name);
      this.#streams.push(process[name]);
    }
  }

  /** Waits for what is queued all the same: earlier output, or a worker's, which goes through the main thread. */
  async flush(): Promise<void> {
    for (const stream of this.#streams) {
      if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
    }
  }
}
