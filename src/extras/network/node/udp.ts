import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { Errand } from '../delivery/errand.js';
import { type Address, type Link, listenFor, type OnBreak, PROBATION } from './link.js';
import { socketError } from './security.js';

// UDP has no flow control, and a receiver's default buffer holds about a hundred full datagrams.
const BURST = 32;
// Nothing tells a sender that the collector has moved, so its name is looked up again.
const MAX_AGE = 60_000;

interface Route {
  socket: Socket;
  opened: number;
  /** Whether a `send` is under way, and will tell of a failure. */
  busy: boolean;
  error?: Error;
}

/** A connected UDP socket: unlike a plain one, it hears when the collector's port is closed. */
export class UdpLink implements Link {
  readonly #address: Address;
  readonly #onBreak: OnBreak;
  #route: Route | undefined;
  /** Failures so far. Each moves on to the host's next address. */
  #failures = 0;

  constructor(address: Address, onBreak: OnBreak) {
    this.#address = address;
    this.#onBreak = onBreak;
  }

  async send(packets: Uint8Array[], signal: AbortSignal): Promise<void> {
    if (this.#route && performance.now() - this.#route.opened > MAX_AGE) this.close();
    const isNew = !this.#route;
    let route = this.#route;
    try {
      route ??= await this.#open(signal);
      route.busy = true;
      const { socket } = route;
      for (const [index, packet] of packets.entries()) {
        await new Promise<void>((resolve, reject) =>
          socket.send(packet, (error) => (error ? reject(error) : resolve())),
        );
        if (isNew && index === 0) await listenFor(PROBATION);
        else if (index % BURST === BURST - 1 || index === packets.length - 1) await listenFor(1);
        if (route.error) throw route.error;
        signal.throwIfAborted();
      }
      route.busy = false;
    } catch (error) {
      if (!signal.aborted) this.#failures++;
      if (route) this.#release(route);
      throw socketError(error as Error);
    }
  }

  pack(datagrams: Uint8Array[], probation: number, failures: number): Errand {
    const { host, port } = this.#address;
    return {
      kind: 'udp',
      host,
      port,
      datagrams,
      burst: BURST,
      probation,
      failures: this.#failures + failures,
    };
  }

  close(): void {
    if (this.#route) this.#release(this.#route);
  }

  #release(route: Route): void {
    if (this.#route !== route) return;
    this.#route = undefined;
    route.socket.close();
  }

  async #open(signal: AbortSignal): Promise<Route> {
    const found = (await lookup(this.#address.host, { all: true })).sort((a, b) => a.family - b.family);
    signal.throwIfAborted();
    const { address, family } = found[this.#failures % found.length] as (typeof found)[number];
    const socket = createSocket(family === 6 ? 'udp6' : 'udp4').unref();
    const route: Route = { socket, opened: performance.now(), busy: true };
    socket.on('error', (error) => {
      route.error = error;
      this.#release(route);
      if (!route.busy) this.#onBreak(socketError(error));
    });
    this.#route = route;
    socket.connect(this.#address.port, address);
    await once(socket, 'connect', { signal });
    return route;
  }
}
