import type { LogRecord } from '../../../record/types.js';
import { type Check, isString, OBJECT } from '../../../support/options.js';
import { DELIVERY, type DeliveryOptions } from '../delivery/settings.js';
import type { Entry, Transport } from '../delivery/transport.js';
import type { TlsOptions } from '../options.js';
import { type Address, type Link, type OnBreak, PROBATION, SOCKET_URL } from './link.js';
import { givenOptions, secureOptions } from './security.js';
import { TcpLink } from './tcp.js';
import { UdpLink } from './udp.js';

/** What GELF and syslog share. */
export interface SocketOptions extends DeliveryOptions {
  /** `udp://host:port`, `tcp://host:port` or `tls://host:port`. The port defaults to 12201 for GELF, and to 514 for syslog, or 6514 over TLS. */
  url: string | URL;
  /** For `tls:` URLs. Default: Node's own settings. */
  tls?: TlsOptions;
  /** The sender's name in each message. Default: the machine's. */
  hostname?: string;
}

export const TEXT: Check = {
  test: (value) => isString(value) && value.trim(),
  accepts: 'a string that is not blank',
};

export const SOCKET: Record<keyof SocketOptions, Check> = {
  url: SOCKET_URL,
  tls: OBJECT,
  hostname: TEXT,
  ...DELIVERY,
};

/** The largest payload of a datagram over IPv4. */
export const MAX_DATAGRAM = 65_507;

/** How a protocol puts records on the wire. */
export interface Framing {
  name: string;
  encode(record: LogRecord): string;
  /** The datagrams of one record, or its frame in a stream. */
  frame(entry: Entry): Uint8Array[];
}

export function socketTransport(address: Address, tls: TlsOptions | undefined, framing: Framing): Transport {
  const { protocol, host, port } = address;
  const secure = secureOptions(protocol === 'tls', tls);
  const onBreak: OnBreak = (error, records = 0) =>
    transport.onTrouble?.(`${error.message}; the last records sent may be lost`, records);
  const link: Link =
    protocol === 'udp'
      ? new UdpLink(address, onBreak)
      : new TcpLink(address, secure, givenOptions(tls), onBreak);
  let isTrusted = false;

  const transport: Transport = {
    label: `${framing.name} to ${protocol}://${host.includes(':') ? `[${host}]` : host}:${port}`,
    encode: framing.encode,
    async send(entries, signal) {
      await link.send(entries.flatMap(framing.frame), signal);
      return undefined;
    },
    pack: (entries, failures) => ({
      // At the exit each batch has a connection of its own. Watching them all would use up the time.
      errand: link.pack(entries.flatMap(framing.frame), isTrusted ? 0 : PROBATION, failures),
      judge() {
        isTrusted = true;
        return undefined;
      },
    }),
    abandon: (isStalled) => link.abandon?.(isStalled),
    close: (wait) => link.close(wait),
  };
  return transport;
}
