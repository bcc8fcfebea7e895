import type { Fields } from '../../../support/kinds.js';
import type { TlsOptions } from '../options.js';

export interface Answer {
  status: number;
  retryAfter: string | null | undefined;
  /** Only its start, if it is long. */
  body: Uint8Array;
}

/** A request as plain data. A secure connection has `tls`, if only an empty one. */
export interface HttpErrand {
  kind: 'http';
  url: string;
  headers: Record<string, string | number>;
  body: Uint8Array;
  tls: TlsOptions | undefined;
  proxyEnv: Record<string, string | undefined> | undefined;
}

/** Posts bodies to one URL. It follows no redirect, which could take credentials elsewhere. */
export interface Client {
  post(body: string, headers: Record<string, string>, signal: AbortSignal): Promise<Answer>;
  /** The same request, for the exit of a process. */
  pack?(body: string, headers: Record<string, string>): HttpErrand;
  close?(): void;
}

/** What HTTP and OTLP need of Node or of a browser. */
export interface Platform {
  connect(url: URL, gzip: boolean, tls: TlsOptions | undefined): Client;
  /** The default attributes of an OTLP resource. */
  resource(): Fields;
  readFile?(path: string): Uint8Array;
}
