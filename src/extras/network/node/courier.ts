import tls from 'node:tls';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { reasonOf } from '../../../support/kinds.js';
import type { Courier, Errand, Reply } from '../delivery/errand.js';
import { PROGRAM } from './courier-program.js';

/** Starts the worker, and gives the port that takes its errands. It adds 1 to `bell` after each reply. */
function startWorker(bell: Int32Array): MessagePort {
  // A worker with flags of its own is outside Node's permission model, which must not become a way round it.
  if (process.allowedNodeEnvironmentFlags.has('--allow-net') && process.permission?.has('net') === false)
    throw new Error('the process may not use the network');
  const { port1: ours, port2: port } = new MessageChannel();
  const authorities = (tls as { getCACertificates?(): string[] }).getCACertificates?.();
  const worker = new Worker(PROGRAM, {
    eval: true,
    workerData: { port, bell, authorities },
    transferList: [port],
    // The application's preloaded modules would run again, and its own set-up of logging among them.
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  worker.on('error', () => {}).unref();
  return ours;
}

/** Runs errands in a worker thread, whose event loop still turns while this thread is in its `exit` listeners. */
export class WorkerCourier implements Courier {
  waited = 0;
  readonly #bell = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  readonly #callbacks = new Map<number, (reply: Reply) => void>();
  #port: MessagePort | undefined;
  #lastId = 0;

  send(errand: Errand, delay: number, callback: (reply: Reply) => void): void {
    try {
      this.#port ??= startWorker(this.#bell);
    } catch (error) {
      throw new Error(`no worker could be started to send them: ${reasonOf(error)}`);
    }
    const id = ++this.#lastId;
    try {
      this.#port.postMessage({ id, delay, errand });
    } catch {
      // Leaving such an option out could trust a collector that the application would not.
      throw new Error('a function or a secure context in option "tls" cannot be used at the exit');
    }
    this.#callbacks.set(id, callback);
  }

  wait(isDone: () => boolean, until: number): void {
    while (this.#port && !isDone() && this.waited < until) {
      const started = performance.now();
      const rings = Atomics.load(this.#bell, 0);
      const reply: (Reply & { id: number }) | undefined = receiveMessageOnPort(this.#port)?.message;
      if (reply) {
        this.#callbacks.get(reply.id)?.(reply);
        this.#callbacks.delete(reply.id);
      } else if (Atomics.wait(this.#bell, 0, rings, until - this.waited) === 'timed-out') {
        // The clock may be a fake one that stands still.
        this.waited = until;
        return;
      }
      this.waited += performance.now() - started;
    }
  }
}
