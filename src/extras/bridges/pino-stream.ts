import { lastTasks } from '../../support/exit.js';
import { shared } from '../../support/global.js';

type Listener = (error?: unknown) => void;

/** What a pino logger writes to: a destination, a transport, a multistream, or any stream. */
export interface PinoStream {
  streams?: { stream: PinoStream }[];
  flush?(callback?: (error?: NodeJS.ErrnoException) => void): void;
  once(event: string, listener: Listener): unknown;
  off(event: string, listener: Listener): unknown;
  _writing?: boolean;
  /** How much a destination holds unwritten. */
  _len?: number;
  /** A transport has these. */
  worker?: object;
  ready?: boolean;
  writable?: boolean;
  flushSync(): void;
  end(): void;
}

const emitted = (stream: PinoStream, event: string) =>
  new Promise<void>((resolve, reject) => {
    const settle: Listener = (error) => {
      stream.off(event, settle);
      stream.off('error', settle);
      if (error) reject(error);
      else resolve();
    };
    stream.once(event, settle);
    stream.once('error', settle);
  });

/** Goes further than `logger.flush`, which skips a multistream and does not wait for a write under way. */
export async function flushStream(stream: PinoStream | undefined): Promise<void> {
  if (stream?.streams) await Promise.all(stream.streams.map((entry) => flushStream(entry.stream)));
  if (!stream?.flush) return;
  if (stream.worker) {
    if (!stream.ready && stream.writable) await emitted(stream, 'ready');
    if (!stream.writable) return;
    // Before pino 10, `flush` passes over what has not been handed to the worker yet.
    stream.flushSync();
    endBeforeSignal(stream);
  }
  await flushOnce(stream);
  // A flush during a write ends with that write, and leaves behind what is less than `minLength`.
  if (stream._len) await flushOnce(stream);
}

async function flushOnce(stream: PinoStream): Promise<void> {
  // The destination of pino 7 takes no callback.
  if (stream.flush?.length === 0) stream.flush();
  else {
    await new Promise<void>((resolve, reject) =>
      // A destination ends its flush with fsync, which pipes and terminals refuse.
      stream.flush?.((error) => (error && error.syscall !== 'fsync' ? reject(error) : resolve())),
    );
  }
  if (stream._writing) await emitted(stream, 'drain');
}

/** Only its end makes a worker write out all that it has taken. pino sees to that on `exit`, but not for a signal. */
function endBeforeSignal(transport: PinoStream): void {
  const ending = shared('endingTransports', () => new WeakSet<PinoStream>());
  if (ending.has(transport)) return;
  ending.add(transport);
  const held = new WeakRef(transport);
  lastTasks().push(() => held.deref()?.end());
}
