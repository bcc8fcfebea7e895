type Listener = (error?: unknown) => void;

/** What a pino logger writes to: a destination, a transport, a multistream, or any stream. */
export interface PinoStream {
  streams?: { stream: PinoStream }[];
  flush?(callback: (error?: NodeJS.ErrnoException) => void): void;
  once(event: string, listener: Listener): unknown;
  off(event: string, listener: Listener): unknown;
  _writing?: boolean;
}

const drained = (stream: PinoStream) =>
  new Promise<void>((resolve, reject) => {
    const settle: Listener = (error) => {
      stream.off('drain', settle);
      stream.off('error', settle);
      if (error) reject(error);
      else resolve();
    };
    stream.once('drain', settle);
    stream.once('error', settle);
  });

/** Goes further than `logger.flush`, which skips a multistream and does not wait for a write under way. */
export async function flushStream(stream: PinoStream | undefined): Promise<void> {
  if (stream?.streams) await Promise.all(stream.streams.map((entry) => flushStream(entry.stream)));
  if (!stream?.flush) return;
  await new Promise<void>((resolve, reject) =>
    // A destination ends its flush with fsync, which pipes and terminals refuse.
    stream.flush?.((error) => (error && error.syscall !== 'fsync' ? reject(error) : resolve())),
  );
  if (stream._writing) await drained(stream);
}
