import { attempt } from '../../support/kinds.js';
import { fs } from '../fs.js';
import { writeAll } from './descriptor.js';
import { isUnderPm2, Pm2Log } from './pm2.js';
import type { Sink } from './writer.js';

export type StandardName = 'stdout' | 'stderr';

export const DESCRIPTORS = { stdout: 1, stderr: 2 };

const statOf = (name: StandardName) => attempt(() => fs.fstatSync(DESCRIPTORS[name]));

function isPipe(name: StandardName): boolean {
  const stat = statOf(name);
  return Boolean(stat?.isFIFO() || stat?.isSocket());
}

export function isTerminal(name: StandardName): boolean {
  if (!statOf(name)?.isCharacterDevice()) return false;
  // A worker's streams are never terminals, but its descriptors may be.
  return process.getBuiltinModule?.('node:tty').isatty(DESCRIPTORS[name]) ?? process[name].isTTY === true;
}

/**
 * Node queues what `console` cannot write to a full pipe. Our lines would overtake that queue, and an exit would
 * drop it. A blocking pipe has no queue.
 */
export function makeBlocking(name: StandardName): void {
  const stream: NodeJS.WriteStream & { _handle?: { setBlocking?(on: boolean): void } } = process[name];
  if (isPipe(name)) stream._handle?.setBlocking?.(true);
}

/** Writes straight to the descriptor of stdout or stderr, which a worker thread can do too. */
export class StandardSink implements Sink {
  readonly #fd: number;
  readonly #isPipe: boolean;
  readonly #stream: NodeJS.WriteStream & { fd?: number };
  readonly #pm2: Pm2Log | undefined;
  #torn = false;

  constructor(name: StandardName) {
    this.#fd = DESCRIPTORS[name];
    this.#isPipe = isPipe(name);
    this.#stream = process[name];
    if (isUnderPm2()) this.#pm2 = new Pm2Log(this.#stream, name === 'stdout' ? 'out' : 'err');
    makeBlocking(name);
  }

  put(bytes: Buffer, length: number): void {
    // pm2 and others replace `write`, to send what the console prints somewhere else.
    if (Object.hasOwn(this.#stream, 'write'))
      (this.#pm2 ?? this.#stream).write(bytes.toString('utf8', 0, length));
    else writeAll(this.#fd, bytes, length, this.#isPipe);
  }

  /** Output that was queued before the pipe blocked may have stopped in the middle of a line. */
  get torn(): boolean {
    return this.#torn || (this.#isPipe && this.#stream.fd === this.#fd && this.#stream.writableLength > 0);
  }

  set torn(value: boolean) {
    this.#torn = value;
  }
}
