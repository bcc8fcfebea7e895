import type { Answer, HttpErrand } from '../http/platform.js';
import type { TlsOptions } from '../options.js';

// At the exit the event loop no longer turns, so a transport cannot send. It describes the I/O as plain data instead.

interface SocketErrand {
  host: string;
  port: number;
  /** For how many milliseconds the connection is watched for a refusal before it is trusted. */
  probation: number;
}

export interface TcpErrand extends SocketErrand {
  kind: 'tcp';
  bytes: Uint8Array;
  tls: TlsOptions | undefined;
}

export interface UdpErrand extends SocketErrand {
  kind: 'udp';
  datagrams: Uint8Array[];
  /** How many datagrams leave between two pauses. */
  burst: number;
  /** Each failure so far moves on to the host's next address. */
  failures: number;
}

export type Errand = HttpErrand | TcpErrand | UdpErrand;

/** Why an errand failed, or else the answer to one over HTTP. */
export interface Reply {
  failure?: string;
  answer?: Answer;
}

/** Runs the errands of all loggers side by side. */
export interface Courier {
  /** The milliseconds that the exit has waited so far. */
  readonly waited: number;
  /** Starts an errand after `delay` milliseconds. Throws if it never could. */
  send(errand: Errand, delay: number, callback: (reply: Reply) => void): void;
  /** Blocks, and calls back with the replies, until `isDone` says so or `waited` has reached `until`. */
  wait(isDone: () => boolean, until: number): void;
}
