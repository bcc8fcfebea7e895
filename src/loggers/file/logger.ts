import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Formatter } from '../../record/types.js';
import { BOOLEAN, FORMATTER, integer, isString, OBJECT, requireOptions } from '../../support/options.js';
import { LineLogger, type Owner } from '../stream/output.js';
import { BATCH, Writer } from '../stream/writer.js';
import { type RotateOptions, Rotation } from './rotation.js';
import { FileSink } from './sink.js';

export interface FileOptions {
  file: string | URL;
  /** Default: JSON lines. */
  formatter?: Formatter;
  /** Writes each line before the call returns. By default lines wait until the end of the event loop's turn. */
  sync?: boolean;
  /** The permissions of a new file, less the umask. Default `0o666`. */
  mode?: number;
  rotate?: RotateOptions;
}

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

  constructor({ file, sync, mode = 0o666, rotate }: FileOptions, owner: Owner) {
    const given = isString(file) ? resolve(file) : fileURLToPath(file);
    const path = rotate ? followLink(given) : given;
    const rotation = rotate && new Rotation(path, mode, rotate, owner.report);
    const sink = new FileSink(path, { mode, rotation, sync, report: owner.report });
    // A batch goes into one file whole, so a file is as full as its batches are small.
    super(sink, owner, sync ? 0 : Math.min(BATCH, (rotation?.size ?? Infinity) * 0.15));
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
        file: [(value) => (isString(value) && value !== '') || value instanceof URL, 'a path or a file URL'],
        formatter: FORMATTER,
        sync: BOOLEAN,
        mode: [integer(0, 0o777)[0], 'permission bits such as 0o640'],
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
