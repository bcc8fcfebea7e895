import { fstatSync } from 'node:fs';
import { attempt } from '../../support/kinds.js';
import { type Sink, writeAll } from './writer.js';

export type StandardName = 'stdout' | 'stderr';

const DESCRIPTORS = { stdout: 1, stderr: 2 };

const statOf = (name: StandardName) => attempt(() => fstatSync(DESCRIPTORS[name]));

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
    loaded.some((module) => /^NativeModule (net|internal\/fs\/sync_write_stream)$/.test(module))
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
 * drop it. A blocking pipe has no queue. Returns a test for what was queued before.
 */
export function makeBlocking(name: StandardName, piped = isPipe(name)): () => boolean {
  let pipe: (NodeJS.WriteStream & { fd?: number; _handle?: { setBlocking?(on: boolean): void } }) | undefined;
  if (piped) {
    whenMade(name, () => {
      pipe = process[name];
      pipe._handle?.setBlocking?.(true);
    });
  }
  return () => pipe?.fd === DESCRIPTORS[name] && pipe.writableLength > 0;
}

/** Writes straight to the descriptor of stdout or stderr, which a worker thread can do too. */
export function standardSink(name: StandardName): Sink {
  const piped = isPipe(name);
  const isBehind = makeBlocking(name, piped);
  let torn = false;
  let stream: NodeJS.WriteStream | undefined;
  whenMade(name, () => {
    stream = process[name];
  });
  return {
    put(bytes, length) {
      // pm2 and others replace `write`, to send what the console prints somewhere else.
      if (stream && Object.hasOwn(stream, 'write')) stream.write(bytes.toString('utf8', 0, length));
      else writeAll(DESCRIPTORS[name], bytes, length, piped);
    },
    // Output that is still queued may have stopped in the middle of a line.
    get torn() {
      return torn || isBehind();
    },
    set torn(value) {
      torn = value;
    },
  };
}
