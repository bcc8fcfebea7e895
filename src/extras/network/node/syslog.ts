import { hostname as machineName } from 'node:os';
import { parse } from 'node:path';
import { check, integer, isString } from '../../../support/options.js';
import type { Transport } from '../delivery/transport.js';
import { fit } from '../formats/size.js';
import { FACILITIES, syslogFormat } from '../formats/syslog.js';
import { checkLoggerOptions } from '../options.js';
import { addressOf } from './link.js';
import { MAX_DATAGRAM, SOCKET, type SocketOptions, socketTransport, TEXT } from './socket.js';

export interface SyslogOptions extends SocketOptions {
  /** A name, or its number from 0 to 23. Default `'user'`. */
  facility?: (typeof FACILITIES)[number] | number;
  /** The application's name in each message. Default: the name of the main script. */
  appName?: string;
  /** Names the structured data: a word, `@` and an IANA enterprise number. Default `'fields@32473'`, whose number is the one for examples. */
  sdId?: string;
  /** The most bytes in a message. Default 2,048 over UDP, and otherwise 8,096, which is rsyslog's limit. Where the network's packet size is unknown, RFC 5426 advises 480 for UDP, or 1,180 over IPv6. */
  maxSize?: number;
  /** Over TCP and TLS: a length before each message, or a line feed after it, as syslog-ng's `network()` needs. Default `'octets'`. */
  framing?: 'octets' | 'newline';
}

// Every receiver must take messages of this size.
const MIN_SIZE = 480;

const toFacility = (value: unknown) =>
  typeof value === 'number' && value in FACILITIES
    ? value
    : (FACILITIES as readonly unknown[]).indexOf(value);

const isSdId = (value: unknown) =>
  isString(value) && value.length <= 32 && /^(?:(?!["=@\]\\])[!-~])+@\d+(\.\d+)*$/.test(value);

export function syslogTransport(options: SyslogOptions): Transport {
  checkLoggerOptions(
    'SyslogLogger',
    options,
    {
      ...SOCKET,
      facility: { test: (value) => toFacility(value) >= 0, accepts: `${FACILITIES.join(', ')} or 0 to 23` },
      framing: {
        test: (value) => value === 'octets' || value === 'newline',
        accepts: '"octets" or "newline"',
      },
      appName: TEXT,
      sdId: {
        test: isSdId,
        accepts: 'a name and an enterprise number, such as "fields@32473", of at most 32 characters',
      },
      maxSize: integer(MIN_SIZE, 100_000_000),
    },
    ['url'],
  );
  const address = addressOf(options.url, { udp: 514, tcp: 514, tls: 6514 });
  const isUdp = address.protocol === 'udp';
  const { maxSize = isUdp ? 2048 : 8096 } = options;
  if (isUdp) check('option "maxSize" of SyslogLogger, over UDP,', maxSize, integer(MIN_SIZE, MAX_DATAGRAM));
  const format = syslogFormat({
    facility: toFacility(options.facility ?? 'user'),
    hostname: options.hostname ?? machineName(),
    appName: options.appName ?? parse(process.argv[1] ?? 'node').name,
    pid: process.pid,
    sdId: options.sdId ?? 'fields@32473',
  });

  return socketTransport(address, options.tls, {
    name: 'syslog',
    encode: (record) => fit(record, maxSize, format),
    frame: ({ text, bytes }) => [
      Buffer.from(isUdp ? text : options.framing === 'newline' ? `${text}\n` : `${bytes} ${text}`),
    ],
  });
}
