import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectSecurely } from 'node:tls';
import { later } from '../../../support/timers.js';
import type { Errand } from '../delivery/errand.js';
import type { TlsOptions } from '../options.js';
import {
  type Address,
  catchUp,
  type Link,
  listenFor,
  MAX_ROUND_TRIP,
  type OnBreak,
  PROBATION,
} from './link.js';
import { socketError } from './security.js';
import { Unconfirmed } from './unconfirmed.js';

// How long a collector gets to answer our end of the connection with its own.
const FAREWELL = 1000;
const KEEP_ALIVE = 30_000;

/** A TCP or TLS connection, opened when a batch needs it. */
export class TcpLink implements Link {
  readonly #address: Address;
  readonly #tls: ConnectionOptions;
  /** The same without their secure context, which cannot go to another thread. */
  readonly #plainTls: TlsOptions;
  readonly #onBreak: OnBreak;
  /** Gives up each connection whose close has not been answered yet. */
  readonly #farewells = new Set<() => void>();
  #socket: Socket | undefined;
  #unconfirmed = new Unconfirmed();
  /** Since a write hung, the collector has not been seen to read. New connections would swallow the queue. */
  #stalled = false;

  constructor(address: Address, tls: ConnectionOptions, plainTls: TlsOptions, onBreak: OnBreak) {
    const servername = isIP(address.host) ? undefined : address.host;
    this.#address = address;
    this.#tls = { servername, ...tls };
    this.#plainTls = { servername, ...plainTls };
    this.#onBreak = onBreak;
  }

  async send(packets: Uint8Array[], signal: AbortSignal): Promise<void> {
    // A write succeeds on a connection whose end has arrived but is still unread, and the batch would be lost.
    await catchUp();
    signal.throwIfAborted();
    const isNew = !this.#socket?.writable;
    const socket = isNew ? this.#open() : (this.#socket as Socket);
    const unconfirmed = this.#unconfirmed;
    let isWriting = false;
    // A write that stopped halfway leaves half a frame, so the connection cannot be used again.
    const abort = () => {
      this.#stalled ||= isWriting;
      this.#break(socket, unconfirmed, signal.reason);
    };
    signal.addEventListener('abort', abort);
    try {
      if (isNew) await this.#establish(socket, signal);
      const bytes = Buffer.concat(packets);
      isWriting = true;
      if (this.#stalled) {
        // A collector answers our end of the connection with its own only when it has read all before it.
        await once(socket.end(bytes), 'end', { signal });
        this.#stalled = false;
        return;
      }
      await new Promise<void>((resolve, reject) =>
        socket.write(bytes, (error) => (error || socket.destroyed ? reject(error) : resolve())),
      );
      unconfirmed.add(bytes.length, packets.length);
    } catch (thrown) {
      const error = socket.errored ?? (thrown as Error | null) ?? new Error('the connection was closed');
      this.#break(socket, unconfirmed, error);
      throw socketError(error);
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  pack(packets: Uint8Array[], probation: number): Errand {
    const { protocol, host, port } = this.#address;
    const tls = protocol === 'tls' ? this.#plainTls : undefined;
    return { kind: 'tcp', host, port, tls, bytes: Buffer.concat(packets), probation };
  }

  abandon(isStalled: boolean): void {
    for (const giveUp of this.#farewells) giveUp();
    if (isStalled && this.#socket)
      this.#break(this.#socket, this.#unconfirmed, new Error('the collector did not answer'));
  }

  #break(socket: Socket, unconfirmed: Unconfirmed, error: Error): void {
    socket.destroy();
    const records = unconfirmed.take();
    if (records > 0) this.#onBreak(socketError(error), records);
  }

  /** Ends in good order, as RFC 5425 demands. A reset could make the collector discard what it has not read. */
  async close(wait: number): Promise<void> {
    const socket = this.#socket;
    this.#socket = undefined;
    if (!socket || socket.destroyed) return;
    const giveUp = this.#break.bind(
      this,
      socket,
      this.#unconfirmed,
      new Error('the collector did not answer the close'),
    );
    const cancel = later(Math.min(wait, FAREWELL), giveUp, { holds: true });
    this.#farewells.add(giveUp);
    await new Promise((resolve) => socket.end().on('close', resolve));
    this.#farewells.delete(giveUp);
    cancel();
  }

  #open(): Socket {
    const { protocol, host, port } = this.#address;
    const socket =
      protocol === 'tls' ? connectSecurely({ ...this.#tls, host, port }) : connect({ host, port });
    const unconfirmed = new Unconfirmed();
    this.#unconfirmed = unconfirmed;
    socket.on('error', (error) => this.#break(socket, unconfirmed, error));
    // Only a socket that is read notices the collector's end.
    this.#socket = socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE).unref().resume();
    return socket;
  }

  async #establish(socket: Socket, signal: AbortSignal): Promise<void> {
    const started = performance.now();
    await once(socket, this.#address.protocol === 'tls' ? 'secureConnect' : 'connect', { signal });
    // A distant collector's refusal takes about as long as its handshake did.
    await listenFor(PROBATION + Math.min(performance.now() - started, MAX_ROUND_TRIP));
    if (!socket.writable) throw new Error('the collector closed the connection');
  }
}
