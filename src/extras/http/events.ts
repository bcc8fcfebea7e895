import type { AsyncResource } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';
import { shared } from '../../support/global.js';

/** Hears the events of a request's emitters. */
export interface Watcher {
  /** The async context in which the emitters' listeners run. */
  readonly resource: AsyncResource;
  /** Called before the listeners. A listener could not do this job: one for `timeout` keeps Node from closing the socket. */
  notice(emitter: EventEmitter, event: string | symbol, detail: unknown): void;
}

/** Where an emitter has its watcher. All copies of this entry use one key, so that a request is watched once. */
export const WATCHER: unique symbol = shared('requestWatcher', Symbol) as never;
const EMIT = Symbol('cologne.emit');

interface Watched {
  [WATCHER]: Watcher;
  [EMIT]: EventEmitter['emit'];
}

// One function serves all emitters. V8 takes a closure that is assigned to a property for long-lived, and would keep
// each request in memory with it until a full collection.
function emitWatched(this: EventEmitter & Watched, ...args: Parameters<EventEmitter['emit']>): boolean {
  const watcher = this[WATCHER];
  const event = args[0];
  watcher.notice(this, event, args[1]);
  // Most events have no listener, and entering a context is not free.
  return this.listenerCount(event) === 0
    ? this[EMIT](...args)
    : watcher.resource.runInAsyncScope(this[EMIT], this, ...args);
}

/**
 * Shows the emitter's events to `watcher`, and runs their listeners in its async context. Node emits the events of a
 * request from its connection, so a `data` or `end` listener would otherwise run outside the request's context.
 */
export function watch(emitter: EventEmitter & Partial<Watched>, watcher: Watcher): void {
  emitter[WATCHER] = watcher;
  if (emitter[EMIT]) return;
  emitter[EMIT] = emitter.emit;
  emitter.emit = emitWatched;
}

/** What waits for each connection to close. One listener serves all of its pipelined requests. */
const waiting = new WeakMap<EventEmitter, Set<() => void>>();

/** Calls `callback` when the socket closes. Returns a function that cancels this. */
export function whenClosed(socket: EventEmitter, callback: () => void): () => void {
  const callbacks = waiting.get(socket) ?? new Set();
  if (!waiting.has(socket)) {
    waiting.set(socket, callbacks);
    socket.once('close', () => {
      for (const each of callbacks) each();
    });
  }
  callbacks.add(callback);
  return () => callbacks.delete(callback);
}
