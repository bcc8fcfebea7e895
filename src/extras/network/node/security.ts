import { type ConnectionOptions, createSecureContext } from 'node:tls';
import { reasonOf } from '../../../support/kinds.js';
import { refuseUnseen, type TlsOptions } from '../options.js';

/** Node takes an option that is `undefined` for one that was given. */
export const givenOptions = (tls: TlsOptions = {}): TlsOptions =>
  Object.fromEntries(Object.entries(tls).filter(([, value]) => value !== undefined));

/** The options for a secure connection. A certificate or key that cannot be used throws now, not later. */
export function secureOptions(secure: boolean, tls: TlsOptions | undefined): ConnectionOptions {
  if (!tls) return {};
  if (!secure) refuseUnseen('option "tls"', 'left out unless the URL starts with https: or tls:');
  // Node takes any text for an authority, also a path, and then trusts nobody.
  for (const authority of [tls.ca ?? []].flat()) {
    const text = authority instanceof Uint8Array ? Buffer.from(authority).toString() : `${authority}`;
    if (!text.includes('-----BEGIN')) refuseUnseen('"ca" of option "tls"', 'the contents of a PEM file');
  }
  const options = givenOptions(tls) as ConnectionOptions;
  try {
    return { secureContext: createSecureContext(options), ...options };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return refuseUnseen('option "tls"', `usable by tls.connect() (${code ?? reasonOf(error)})`);
  }
}

/** A socket's error, with words. That of a host with several addresses has only a code. */
export const socketError = (error: NodeJS.ErrnoException): Error =>
  new Error(error.message.trim() || error.code);
