import { scheduler } from 'node:timers/promises';
import { domainToASCII } from 'node:url';
import type { Check } from '../../../support/options.js';
import { pause } from '../../../support/timers.js';
import type { Errand } from '../delivery/errand.js';
import { parseUrl } from '../options.js';

export type Protocol = 'udp' | 'tcp' | 'tls';

export interface Address {
  protocol: Protocol;
  host: string;
  port: number;
}

/** Carries bytes to a collector that never answers: datagrams over UDP, or the pieces of a stream. */
export interface Link {
  send(packets: Uint8Array[], signal: AbortSignal): Promise<void>;
  /** The same for the exit, after so many `failures` there. */
  pack(packets: Uint8Array[], probation: number, failures: number): Errand;
  abandon?(isStalled: boolean): void;
  close(wait: number): unknown;
}

/** Takes a failure that came after its batch had been counted as sent, and how many records it may have cost, if that is known. */
export type OnBreak = (error: Error, records?: number) => void;

/**
 * How many milliseconds a new connection is watched before it is trusted with a batch. A proxy without a
 * backend, a server that refuses our certificate in TLS 1.3, and a closed UDP port all say so only afterwards.
 */
export const PROBATION = 50;
/** The most that a slow handshake adds to the probation. */
export const MAX_ROUND_TRIP = 500;

// This is a `setImmediate` that fake timers in a user's tests do not replace.
const endOfTurn = () => scheduler.yield();

/** Lets sockets be read. The current turn of the event loop may be past that, so it takes the next one too. */
export async function catchUp(): Promise<void> {
  await endOfTurn();
  await endOfTurn();
}

/** Waits, and then lets sockets be read: on a busy event loop, a timer fires before the news that came meanwhile. */
export async function listenFor(milliseconds: number): Promise<void> {
  await pause(milliseconds);
  await endOfTurn();
}

/** Under these schemes, `URL` percent-encodes an international name. DNS and certificates have it in Punycode. */
const hostOf = ({ hostname }: URL) =>
  hostname.includes('%') ? domainToASCII(hostname) : hostname.replace(/^\[|]$/g, '');

function toSocketUrl(value: unknown): URL | undefined {
  const url = parseUrl(value, ['udp:', 'tcp:', 'tls:']);
  const hasMore = url && (url.username || url.password || url.pathname.length > 1 || url.search);
  return !url || hasMore || url.port === '0' || !hostOf(url) ? undefined : url;
}

export const SOCKET_URL: Check = {
  test: toSocketUrl,
  accepts: 'udp://host:port, tcp://host:port or tls://host:port',
};

/** Takes a URL that has passed `SOCKET_URL`. */
export function addressOf(value: string | URL, ports: Record<Protocol, number>): Address {
  const url = toSocketUrl(value) as URL;
  const protocol = url.protocol.slice(0, -1) as Protocol;
  return { protocol, host: hostOf(url), port: Number(url.port) || ports[protocol] };
}
