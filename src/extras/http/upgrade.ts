import type { Duplex } from 'node:stream';
import { isString } from '../../support/options.js';

export const SWITCHING_PROTOCOLS = 101;

const STATUS_LINE = /^HTTP\/1\.[01] (\d{3})/;
const STATUS_LENGTH = 'HTTP/1.1 101'.length;

function statusIn(chunk: unknown): number | undefined {
  const start = Buffer.isBuffer(chunk) ? chunk.toString('latin1', 0, STATUS_LENGTH) : chunk;
  const digits = isString(start) && STATUS_LINE.exec(start)?.[1];
  return digits ? Number(digits) : undefined;
}

/**
 * A WebSocket server accepts or refuses a handshake on the socket itself, and the response knows nothing of it.
 * This reports each status line that is written to the socket, until the function that it returns is called.
 */
export function watchHandshake(socket: Duplex, report: (status: number) => void): () => void {
  const { write, end } = socket;
  const reporting = <Result>(method: (...args: never[]) => Result) =>
    function (this: Duplex, ...args: unknown[]): Result {
      const result = Reflect.apply(method, this, args);
      const status = statusIn(args[0]);
      if (status) report(status);
      return result;
    };
  Object.assign(socket, { write: reporting(write), end: reporting(end) });
  return () => Object.assign(socket, { write, end });
}
