import fs from 'node:fs';
import { attempt } from '../../support/kinds.js';
import { type Sink, writeAll } from './writer.js';

export type StandardName = 'stdout' | 'stderr';

const DESCRIPTORS = { stdout: 1, stderr: 2 };

const statOf = (name: StandardName) => attempt(() => fs.fstatSync(DESCRIPTORS[name]));

function isPipe(name: StandardName): boolean {
  const stat = statOf(name);
  return Boolean(stat?.isFIFO() || stat?.isSocket());
}

/** Avoids `process.stdout` where it can: making that loads Node's stream and socket modules. */
export function isTerminal(name: StandardName): boolean {
  if (!statOf(name)?.isCharacterDevice()) return false;
  // A worker's streams are never terminals, but its descriptors may be.
  return process.getBuiltinModule?.('node:tty').isatty(DESCRIPTORS[name]) ?? process[name].isTTY === true;
}

/** Node makes a standard stream when it is first asked for, and loads a module to do it. Until then none can exist. */
function whenMade(name: StandardName, callback: () => void): void {
  const loaded = (process as { moduleLoadList?: string[] }).moduleLoadList ?? [];
  const property = Object.getOwnPropertyDescriptor(process, name);
  if (
    !property?.get ||
    !loaded.includes('NativeModule fs') ||
    loaded.includes('NativeModule net') ||
    loaded.includes('NativeModule internal/fs/sync_write_stream')
  ) {
    callback();
    return;
  }
  Object.defineProperty(process, name, {
    get() {
      Object.defineProperty(process, name, property);
      callback();
      return process[name];
    },
  });
}

/**
 * Node queues what `console` cannot write to a full pipe. Our lines would overtake that queue, and an exit would
 * drop it. A blocking pipe has no queue.
 */
export function makeBlocking(name: StandardName, piped = isPipe(name)): void {
  const stream: NodeJS.WriteStream & { _handle?: { setBlocking?(on: boolean): void } } = process[name];
  if (piped) stream._handle?.setBlocking?.(true);
}

/** Writes straight to the descriptor of stdout or stderr, which a worker thread can do too. */
export class StandardSink implements Sink {
  readonly #fd: number;
  readonly #isPipe: boolean;
  #stream: (NodeJS.WriteStream & { fd?: number }) | undefined;
  #torn = false;

  constructor(name: StandardName) {
    this.#fd = DESCRIPTORS[name];
    this.#isPipe = isPipe(name);
    whenMade(name, () => {
      this.#stream = process[name];
      makeBlocking(name, this.#isPipe);
    });
  }

  put(bytes: Buffer, length: number): void {
    const stream = this.#stream;
    // pm2 and others replace `write`, to send what the console prints somewhere else.
    if (stream && Object.hasOwn(stream, 'write')) stream.write(bytes.toString('utf8', 0, length));
    else writeAll(this.#fd, bytes, length, this.#isPipe);
  }

  /** Output that was queued before the pipe blocked may have stopped in the middle of a line. */
  get torn(): boolean {
    return this.#torn || (this.#isPipe && this.#stream?.fd === this.#fd && this.#stream.writableLength > 0);
  }

  set torn(value: boolean) {
    this.#torn = value;
  }
}
