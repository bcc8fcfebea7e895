import { toJson } from '../../../platform/installed.js';
import { attempt } from '../../../support/kinds.js';
import { BOOLEAN, hasMethod, isObject } from '../../../support/options.js';
import { DELIVERY, type DeliveryOptions, settingsOf } from '../delivery/settings.js';
import type { Refusal, Transport } from '../delivery/transport.js';
import { fit } from '../formats/size.js';
import { checkLoggerOptions, refuseUnseen } from '../options.js';

/** The part of a Socket.IO socket, of a client or of a server, that a logger needs. */
export interface EmittingSocket {
  connected?: boolean;
  emit(event: 'log', ...args: never[]): unknown;
}

/** What Socket.IO's own types make depend on the application's events. */
interface Socket {
  connected?: boolean;
  emit(event: 'log', records: unknown[], callback?: (error: unknown, receipt: unknown) => void): unknown;
  on?(event: 'connect', listener: () => void): unknown;
  off?(event: 'connect', listener: () => void): unknown;
  timeout(milliseconds: number): Socket;
  /** A client keeps the limit of the server's handshake here, under a name that depends on its version. */
  io?: { engine?: { _maxPayload?: number; maxPayload?: number } };
}

export interface SocketIoOptions extends DeliveryOptions {
  /** The application's socket. The logger neither opens nor closes it. */
  socket: EmittingSocket;
  /** Keeps a batch until the other side acknowledges it, as `receiveRecords` does. Needs Socket.IO 4.4. Default false. */
  ack?: boolean;
}

// A server cuts the connection at a packet of more than 1 MB, by default. Such a record would never pass.
const MAX_RECORD = 990_000;
// For the event's name, the namespace and the id of the acknowledgement.
const ENVELOPE = 200;

/** A socket that is not connected would take the batch into a buffer of its own, which has no bound. */
function connection(socket: Socket, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      socket.off?.('connect', done);
      resolve();
    };
    socket.on?.('connect', done);
    signal.addEventListener('abort', done);
  });
}

function refusalOf(receipt: unknown): Refusal | undefined {
  const rejected = isObject(receipt) && Number.isInteger(receipt.rejected) ? (receipt.rejected as number) : 0;
  return rejected > 0 ? { rejected, reason: 'rejected by the receiver' } : undefined;
}

/** Emits `log` with an array of records in their JSON form. */
export function socketIoTransport(options: SocketIoOptions): Transport {
  checkLoggerOptions(
    'SocketIoLogger',
    options,
    {
      socket: { test: (value) => hasMethod(value, 'emit'), accepts: 'a Socket.IO socket' },
      ack: BOOLEAN,
      ...DELIVERY,
    },
    ['socket'],
  );
  const socket = options.socket as unknown as Socket;
  const { ack } = options;
  if (ack && !hasMethod(socket, 'timeout'))
    refuseUnseen('option "socket" of SocketIoLogger', 'of Socket.IO 4.4 or later, for option "ack"');
  const { timeout, batchBytes: maxRecord } = settingsOf(options, MAX_RECORD);

  return {
    label: 'Socket.IO',
    encode: (record) => fit(record, Math.max(maxRecord, MAX_RECORD), toJson),
    async send(entries, signal) {
      if (socket.connected === false) await connection(socket, signal);
      signal.throwIfAborted();
      const engine = socket.io?.engine;
      const room = (engine?._maxPayload || engine?.maxPayload || Infinity) - ENVELOPE;
      let texts = entries.map((entry) => entry.text);
      if (entries.reduce((sum, { bytes }) => sum + bytes + 1, 0) > room) {
        const fitted = texts.length === 1 && attempt(() => fit(JSON.parse(`${texts}`), room, JSON.stringify));
        if (!fitted)
          return {
            rejected: texts.length,
            reason: "larger than the server's maxHttpBufferSize",
            tooLarge: 'split',
          };
        texts = [fitted];
      }
      const records = texts.map((text) => JSON.parse(text));
      if (!ack) return void socket.emit('log', records);
      return new Promise((resolve, reject) => {
        socket
          .timeout(timeout)
          .emit('log', records, (error, receipt) => (error ? reject(error) : resolve(refusalOf(receipt))));
      });
    },
  };
}
