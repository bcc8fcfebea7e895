import { fstatSync } from 'node:fs';
import { type Sink, writeAll } from './writer.js';

export type StandardName = 'stdout' | 'stderr';

const DESCRIPTORS = { stdout: 1, stderr: 2 };

function statOf(name: StandardName) {
  try {
    return fstatSync(DESCRIPTORS[name]);
  } catch {
    return undefined;
  }
}

/** Avoids `process.stdout` where it can: making that loads Node's stream and socket modules. */
export function isTerminal(name: StandardName): boolean {
  if (!statOf(name)?.isCharacterDevice()) return false;
  // A worker's streams are never terminals, but its descriptors may be.
  return process.getBuiltinModule?.('node:tty').isatty(DESCRIPTORS[name]) ?? process[name].isTTY === true;
}

/**
 * Node queues what `console` cannot write to a full pipe. Our lines would overtake that queue, and an exit would
 * drop it. A blocking pipe has no queue. Returns the stream if it is a pipe.
 */
export function makeBlocking(name: StandardName) {
  const stat = statOf(name);
  const pipe = stat?.isFIFO() || stat?.isSocket() ? process[name] : undefined;
  (pipe as { _handle?: { setBlocking?(on: boolean): void } } | undefined)?._handle?.setBlocking?.(true);
  return pipe;
}

/** Writes straight to the descriptor of stdout or stderr, which a worker thread can do too. */
export function standardSink(name: StandardName): Sink {
  const fd = DESCRIPTORS[name];
  const pipe = makeBlocking(name);
  let torn = false;
  return {
    put: (bytes, length) => writeAll(fd, bytes, length),
    // What was queued before then may have stopped in the middle of a line.
    get torn() {
      return torn || (pipe?.fd === fd && pipe.writableLength > 0);
    },
    set torn(value) {
      torn = value;
    },
  };
}
