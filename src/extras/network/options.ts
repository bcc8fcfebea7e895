import { type Check, isString, OBJECT, requireOptions } from '../../support/options.js';

/** Throws like `refuse`, but without showing the value, which may be or hold a credential. */
export function refuseUnseen(what: string, accepts: string): never {
  throw new TypeError(`cologne: ${what} must be ${accepts}`);
}

const CONFIDENTIAL = ['url', 'headers', 'auth', 'tls', 'socket'];

/** `checkOptions` for loggers, whose messages leave out the values that can hold credentials. */
export function checkLoggerOptions<T extends object>(
  owner: string,
  options: T,
  checks: Record<keyof T, Check>,
  required: string[] = [],
): void {
  if (!OBJECT.test(options)) refuseUnseen(`the options of ${owner}`, 'an object');
  for (const [key, { test, accepts }] of Object.entries<Check>(checks)) {
    const value = options[key as keyof T];
    if (CONFIDENTIAL.includes(key) && (value !== undefined || required.includes(key)) && !test(value))
      refuseUnseen(`option "${key}" of ${owner}`, accepts);
  }
  requireOptions(owner, options, checks, required);
}

/** A URL with a host and one of `protocols`. In a browser it may be relative to the page. */
export function parseUrl(value: unknown, protocols: string[]): URL | undefined {
  if (!(value instanceof URL) && !(isString(value) && value.trim())) return undefined;
  try {
    const url = new URL(value, globalThis.location?.href);
    return protocols.includes(url.protocol) && url.hostname ? url : undefined;
  } catch {
    return undefined;
  }
}

/** Options of Node's `tls.connect()`. Others than these are passed on too. */
export interface TlsOptions {
  /** The authorities to trust, in PEM. Default: the system's. */
  ca?: string | Uint8Array | (string | Uint8Array)[];
  /** The client's certificate, in PEM. Default: none. */
  cert?: string | Uint8Array;
  /** The key of the client's certificate, in PEM. Default: none. */
  key?: string | Uint8Array;
  /** The name that the collector's certificate must have. Default: the URL's host. */
  servername?: string;
  /** With `false`, any certificate is accepted. Default true. */
  rejectUnauthorized?: boolean;
  [option: string]: unknown;
}
