import type { AsyncResource } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';

const RESOURCE = Symbol('cologne.resource');
const EMIT = Symbol('cologne.emit');

interface Scoped {
  [RESOURCE]: AsyncResource;
  [EMIT]: EventEmitter['emit'];
}

// One function serves all emitters. V8 takes a closure that is assigned to a property for long-lived, and would keep
// each request in memory with it until a full collection.
function emitInScope(this: EventEmitter & Scoped, ...args: Parameters<EventEmitter['emit']>): boolean {
  // Most events have no listener, and entering a context is not free.
  return this.listenerCount(args[0]) === 0
    ? this[EMIT](...args)
    : this[RESOURCE].runInAsyncScope(this[EMIT], this, ...args);
}

/**
 * Runs the emitter's listeners in the async context of `resource`. Node emits the events of a request from
 * its connection, so a `data` or `end` listener would otherwise run outside the request's context.
 */
export function emitWithin(emitter: EventEmitter & Partial<Scoped>, resource: AsyncResource): void {
  emitter[RESOURCE] = resource;
  if (emitter[EMIT]) return;
  emitter[EMIT] = emitter.emit;
  emitter.emit = emitInScope;
}

/** The pipelined responses that wait on each connection. One listener serves all of them. */
const queues = new WeakMap<EventEmitter, Set<() => void>>();

function queueOf(socket: EventEmitter): Set<() => void> {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  queues.set(socket, queue);
  socket.once('close', () => {
    for (const abort of queue) abort();
  });
  return queue;
}

/** Calls `callback` once: when the response has been sent, or when it no longer can be. */
export function whenOver(
  request: IncomingMessage,
  response: ServerResponse,
  callback: (aborted: boolean) => void,
): void {
  const { socket } = request;
  let over = false;
  let queue: Set<() => void> | undefined;
  const end = (aborted: boolean) => {
    if (over) return;
    over = true;
    queue?.delete(abort);
    callback(aborted);
  };
  const abort = () => end(true);

  // Earlier middleware may have taken so long that the events have passed.
  if (response.writableFinished || socket?.destroyed) {
    process.nextTick(end, !response.writableFinished);
    return;
  }
  // `finish` also comes when the last write has failed, and in HTTP/2 when the stream was reset.
  response.on('finish', () =>
    end(request.httpVersionMajor === 2 ? request.aborted : Boolean(socket?.destroyed || socket?.errored)),
  );
  response.on('close', abort);
  // A response that waits behind another has no socket yet, and is not told when the connection closes.
  if (socket && response.socket === null) queue = queueOf(socket).add(abort);
}
