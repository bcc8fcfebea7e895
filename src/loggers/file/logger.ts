import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import type { Formatter } from '../../record/types.js';
import { BOOLEAN, FORMATTER, integer, isString, OBJECT, requireOptions } from '../../support/options.js';
import { fs } from '../fs.js';
import { LineLogger, type Owner } from '../stream/output.js';
import { BATCH, Writer } from '../stream/writer.js';
import { type RotateOptions, Rotation } from './rotation.js';
import { FileSink } from './sink.js';

export interface FileOptions {
  /** A path or a file URL. Missing folders are made. */
  file: string | URL;
  /** Makes the text of each line. Default: the record's JSON form. */
  formatter?: Formatter;
  /**
   * Whether each line is written before the call returns, or by the end of the event loop's turn. Default false, and
   * true in a worker thread, which gets no warning when the main thread exits.
   */
  sync?: boolean;
  /** The permissions of a new file, less the umask. Default `0o666`. */
  mode?: number;
  /** When to move the file aside and start a new one. Default: never. */
  rotate?: RotateOptions;
}

/** A batch goes into one file whole, so a file is as full as its batches are small. */
const BATCH_SHARE = 0.15;

/** Rotation has to move the file, not a link to it. The file need not exist yet. */
function followLink(path: string): string {
  try {
    return fs.existsSync(path) ? fs.realpathSync(path) : resolve(dirname(path), fs.readlinkSync(path));
  } catch {
    return path;
  }
}

class FileOutput extends Writer {
  readonly #sink: FileSink;
  readonly #owner: Owner;

  constructor({ file, sync = !isMainThread, mode = 0o666, rotate }: FileOptions, owner: Owner) {
    const given = isString(file) ? resolve(file) : fileURLToPath(file);
    const path = rotate ? followLink(given) : given;
    const rotation = rotate && new Rotation(path, mode, rotate, owner.report);
    const sink = new FileSink(path, { mode, rotation, sync, report: owner.report });
    super(sink, owner, sync ? 0 : Math.min(BATCH, (rotation?.size ?? Infinity) * BATCH_SHARE));
    this.#sink = sink;
    this.#owner = owner;
  }

  reopen(): void {
    this.flush();
    try {
      this.#sink.reopen();
    } catch (error) {
      this.#owner.report(error);
    }
  }

  release(): void {
    this.flush();
    this.#sink.release();
  }

  close(): Promise<void> {
    this.flush();
    this.capacity = 0;
    return this.#sink.close();
  }
}

/** Appends lines to a file, which it opens at once. */
export class FileLogger extends LineLogger {
  readonly #output: FileOutput;

  constructor(options: FileOptions) {
    requireOptions(
      'Loggers.File',
      options ?? {},
      {
        file: {
          test: (value) => (isString(value) && value !== '') || value instanceof URL,
          accepts: 'a path or a file URL',
        },
        formatter: FORMATTER,
        sync: BOOLEAN,
        mode: { test: integer(0, 0o777).test, accepts: 'permission bits such as 0o640' },
        rotate: OBJECT,
      },
      ['file'],
    );
    let output!: FileOutput;
    const open = (owner: Owner) => {
      output = new FileOutput(options, owner);
      return output;
    };
    super(options.formatter, () => ({ color: false }), open);
    this.#output = output;
  }

  /** Writes what is pending and opens the path again, as after logrotate. On failure, keeps the old file. */
  reopen(): void {
    this.#output.reopen();
  }
}
