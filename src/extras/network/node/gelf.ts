import { randomBytes } from 'node:crypto';
import { hostname as machineName } from 'node:os';
import { gzipSync } from 'node:zlib';
import { BOOLEAN, integer, refuse } from '../../../support/options.js';
import type { Transport } from '../delivery/transport.js';
import { CHUNK_HEADER, MAX_CHUNKS, toChunks, toGelf } from '../formats/gelf.js';
import { fit } from '../formats/size.js';
import { checkLoggerOptions } from '../options.js';
import { addressOf } from './link.js';
import { MAX_DATAGRAM, SOCKET, type SocketOptions, socketTransport } from './socket.js';

export interface GelfOptions extends SocketOptions {
  /** For UDP: the most bytes in a datagram. Default 1,420, which crosses most networks in one packet. */
  chunkSize?: number;
  /** For UDP: compresses each message. Default false. */
  gzip?: boolean;
}

const ID_BYTES = 8;
const PORT = 12201;
// Graylog's TCP input takes frames of up to 2 MiB, by default.
const MAX_FRAME = 2_000_000;

export function gelfTransport(options: GelfOptions): Transport {
  const checks = { ...SOCKET, chunkSize: integer(100, MAX_DATAGRAM), gzip: BOOLEAN };
  checkLoggerOptions('GelfLogger', options, checks, ['url']);
  const { hostname = machineName(), chunkSize = 1420, gzip = false } = options;
  const address = addressOf(options.url, { udp: PORT, tcp: PORT, tls: PORT });
  const isUdp = address.protocol === 'udp';
  if (gzip && !isUdp) refuse('option "gzip" of GelfLogger', 'false unless the URL starts with udp:', gzip);
  const max = isUdp ? MAX_CHUNKS * (chunkSize - CHUNK_HEADER) : MAX_FRAME;

  return socketTransport(address, options.tls, {
    name: 'GELF',
    encode: (record) => fit(record, max, (fitted) => toGelf(fitted, hostname)),
    frame({ text }) {
      // JSON has no raw null byte, so that can end a frame.
      if (!isUdp) return [Buffer.from(`${text}\0`)];
      // The thread pool would cost two turns of the event loop a record: a busy one would time the batch out.
      return toChunks(gzip ? gzipSync(text) : Buffer.from(text), chunkSize, () => randomBytes(ID_BYTES));
    },
  });
}
